using MssPinn.Cli.Output;
using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Studies;

/// <summary>A study for a terminal: the spreads and how far to trust them, who is to blame, then the series.</summary>
internal static class StudyTable
{
    public static string Legend(Study study) =>
        "First order and total are Sobol indices, each with its standard error: the share of the variance "
        + (study.Model.Correlations.Count == 0
            ? "that a parameter causes alone, and together with others."
            : "that would go if a parameter were known, and that would stay if all the others were.")
        + " The derivative is at the stated values.";

    public static void Write(TextWriter writer, StudyResult result)
    {
        Study study = result.Study;
        writer.WriteParagraph(TextCells.Shorten(Labels.Title(study.Model), 2 * TextCells.Columns));
        writer.WriteParagraph(result.Outline);
        Write(writer, result.Summary());

        writer.WriteLine();
        var accuracy = new TextTable("", "") { TextColumns = [0, 1] };
        foreach ((string label, string value) in result.Accuracy)
            accuracy.Add(label, value);
        accuracy.WriteTo(writer);

        Write(writer, result.Parameters());
        foreach (StudyTarget target in result.Targets)
            Write(writer, result.Missing(target));

        // Unless measures are named, one series is enough for a screen.
        IEnumerable<StudiedResult> series =
            study.Results.Where(one => one.VariesWithTime).OrderBy(one => one != study.SensitivityResult);
        foreach (StudiedResult one in study.Times.Count == 1 ? [] : study.Options.Measures is null ? series.Take(1) : series)
            Write(writer, result.OverTime(one));

        writer.WriteLine("\nNotes");
        foreach (string note in result.Notes.Append(Legend(study)))
            writer.WriteParagraph(note, "- ");
    }

    private static void Write(TextWriter writer, Grid grid)
    {
        writer.WriteLine();
        writer.WriteParagraph(grid.Title);
        var table = new TextTable(grid.Headers);
        foreach (string[] row in grid.Rows)
            table.Add(row);
        table.WriteTo(writer);
    }
}
