using MssPinn.Cli.Output;
using MssPinn.Cli.Reports;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>All that follows the answering of properties.</summary>
internal static class PropertyOutput
{
    /// <summary>Writes the answers, where no measure was asked for beside them.</summary>
    public static ExitCode Emit(Invocation invocation, PropertyResults results)
    {
        invocation.EmitDocument(table => WriteTable(table, results), results.WriteCsv, results.WriteJson);
        if (invocation.Get(Shared.Report) is string page)
            PropertyReport.Save(page, results, invocation);
        foreach (string note in invocation.Format == "csv" ? results.Notes : [])
            invocation.Tell($"note: {note}");
        return Conclude(invocation, results);
    }

    /// <summary>Tells of what was refused or did not converge.</summary>
    public static ExitCode Conclude(Invocation invocation, PropertyResults results)
    {
        string[] refusals = [.. PropertyGrid.Refusals(results)];
        foreach (string refusal in refusals)
            invocation.Tell($"error: {refusal}");
        bool converged = results.Status != SolveStatus.NotConverged;
        if (!converged)
            invocation.Warn(
                "a solve for the properties did not converge. Their errors allow for that, and the notes say what to try.");
        return refusals.Length > 0 ? ExitCode.BadInput : converged ? ExitCode.Done : ExitCode.NotConverged;
    }

    private static void WriteTable(TextWriter writer, PropertyResults results)
    {
        writer.WriteParagraph(TextCells.Shorten(Labels.Title(results.Model), 2 * TextCells.Columns));
        writer.WriteParagraph(Labels.Count(results.StateCount, "state"));
        ResultTable.Write(writer, PropertyGrid.Of(results, spellsOut: false));
        writer.WriteLine();
        writer.WriteParagraph($"Status: {results.Status.Name()} ({PropertyGrid.Run(results)})");
        if (results.Notes.Count > 0)
            writer.WriteLine("\nNotes");
        foreach (string note in results.Notes)
            writer.WriteParagraph(note, "- ");
    }
}
