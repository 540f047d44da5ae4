using MssPinn.Cli.Output;
using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Design;

/// <summary>A sweep for a terminal: a row for each point.</summary>
internal static class SweepTable
{
    private const int MostFailures = 10;

    public static void Write(TextWriter writer, SweepResult result)
    {
        Sweep sweep = result.Sweep;
        writer.WriteParagraph(TextCells.Shorten(Labels.Title(sweep.Model), 2 * TextCells.Columns));
        writer.WriteParagraph(result.Outline);
        foreach (string refusal in result.Refusals)
            writer.WriteParagraph(refusal, "! ");

        writer.WriteLine();
        Grid grid = result.Grid(sweep.Rows);
        var table = new TextTable(grid.Headers) { TextColumns = [], KeyColumns = sweep.Axes.Count };
        grid.Rows.ForEach(table.Add);
        table.WriteTo(writer);

        writer.WriteLine();
        table = new TextTable("", "") { TextColumns = [0, 1] };
        result.Accuracy.ForEach(fact => table.Add(fact.Label, fact.Value));
        table.WriteTo(writer);

        // The notes give the first failure.
        IEnumerable<DesignPoint> failed = sweep.Rows.Where(row => row.Failure is not null).Take(1..MostFailures);
        List<string> notes = [.. sweep.Notes, .. failed.Select(SweepResult.Failure)];
        if (result.Columns.Exists(Caveats.IsBand))
            notes.Add(Caveats.Sil);
        if (result.Columns.Count < result.All.Count && result.Asked.Measures is null)
            notes.Add("JSON and CSV give more measures. --measures chooses them, and saves the work of the others.");
        if (notes.Count > 0)
            writer.WriteLine("\nNotes");
        notes.ForEach(note => writer.WriteParagraph(note, "- "));
    }
}
