using MssPinn.Cli.Output;
using MssPinn.Cli.Results;

namespace MssPinn.Cli.Fitting;

/// <summary>A fit for a terminal: how the columns were read, the estimates, how well they fit, and what was observed.</summary>
internal static class FitTable
{
    public static void Write(TextWriter writer, FitResult result)
    {
        writer.WriteParagraph(TextCells.Shorten(Labels.Title(result.Model), 2 * TextCells.Columns));
        writer.WriteParagraph(result.Outline);

        writer.WriteLine();
        Grid roles = result.Columns();
        var columns = new TextTable(roles.Headers) { TextColumns = [0, 1] };
        foreach (string[] row in roles.Rows)
            columns.Add(row);
        columns.WriteTo(writer);
        ResultTable.Write(writer, result.Estimates());
        if (FitResult.Predictions(result.Fit.Predictions) is Grid predictions)
            ResultTable.Write(writer, predictions);

        writer.WriteLine();
        var facts = new TextTable("", "") { TextColumns = [0, 1] };
        foreach ((string label, string value) in result.Facts)
            facts.Add(label, value);
        facts.WriteTo(writer);

        if (result.Correlations() is Grid correlations)
            ResultTable.Write(writer, correlations);
        ResultTable.Write(writer, result.Transitions());
        if (result.Notes.Count > 0)
            writer.WriteLine("\nNotes");
        foreach (string note in result.Notes)
            writer.WriteParagraph(note, "- ");
    }
}
