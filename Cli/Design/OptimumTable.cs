using MssPinn.Cli.Output;
using MssPinn.Cli.Results;

namespace MssPinn.Cli.Design;

/// <summary>An optimum for a terminal: the values, what they achieve, and then the measures there.</summary>
internal static class OptimumTable
{
    /// <param name="writer">Takes the text.</param>
    /// <param name="result">What to show.</param>
    /// <param name="named">The keys that --measures gave.</param>
    public static void Write(TextWriter writer, OptimumResult result, IEnumerable<string> named)
    {
        writer.WriteParagraph(TextCells.Shorten(Labels.Title(result.Model), 2 * TextCells.Columns));
        writer.WriteParagraph(result.Aim);
        if (!result.Optimum.IsFeasible)
            writer.WriteParagraph("No point was found that meets every constraint. This is the nearest.", "! ");
        List<string> refusals = result.Solve.Refusals(named);
        refusals.ForEach(refusal => writer.WriteParagraph(refusal, "! "));

        foreach (Grid grid in (Grid[])[result.Variables, result.Goals])
        {
            writer.WriteLine($"\n{grid.Title}");
            var table =
                new TextTable([.. grid.Headers.Select(_ => "")]) { TextColumns = [.. Enumerable.Range(0, grid.Headers.Length)] };
            grid.Rows.ForEach(row => table.Add([$"  {row[0]}", .. row[1..]]));
            table.WriteTo(writer);
        }

        writer.WriteLine();
        List<Scalar> summary = result.Solve.Summary(out int atHorizon);
        ResultTable.WriteSummary(writer, result.Solve, summary, atHorizon, ("Search", result.Search));
        foreach (Grid rewards in RewardGrids.Of(result.Solve))
            ResultTable.Write(writer, rewards);

        List<string> notes = [.. result.Optimum.Notes.Except(refusals), .. ResultTable.Footnotes(result.Solve, summary, [])];
        if (notes.Count > 0)
            writer.WriteLine("\nNotes");
        notes.ForEach(note => writer.WriteParagraph(note, "- "));
    }
}
