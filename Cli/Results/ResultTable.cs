using MssPinn.Cli.Output;
using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>The result for a terminal: the answers and how far to trust them first, then the series.</summary>
internal static class ResultTable
{
    private const double NearRounding = 1e-12;
    private const int MostWays = 10;

    /// <param name="writer">Takes the text.</param>
    /// <param name="result">What to show.</param>
    /// <param name="named">The keys that the user named.</param>
    public static void Write(TextWriter writer, SolveResult result, IEnumerable<string> named)
    {
        Solution solution = result.Solution;
        List<Grid> grids = ResultGrids.OverTime(result);
        if (FailureGrids.Modes(result) is Grid modes)
            grids.Add(modes);
        if (result.HasChoice && FailureGrids.States(result) is Grid states)
            grids.Add(states);
        if (ResultGrids.Importance(result) is Grid importance)
            grids.Add(importance);
        grids.AddRange(RiskGrids.CutSets(result));
        if (RiskGrids.WaysOfFailing(solution, MostWays) is Grid ways)
            grids.Add(ways);
        grids.AddRange(ResultGrids.Resources(result));
        grids.AddRange(RewardGrids.Of(result));
        if (result.Properties is not null)
            grids.Insert(0, PropertyGrid.Of(result.Properties, spellsOut: false));
        List<Scalar> summary = result.Summary(out int atHorizon);

        writer.WriteParagraph(TextCells.Shorten(Labels.Title(solution.Model), 2 * TextCells.Columns));
        writer.WriteParagraph(Labels.Outline(solution));
        List<string> refusals = result.Refusals(named);
        foreach (string refusal in refusals)
            writer.WriteParagraph(refusal, "! ");
        writer.WriteLine();
        WriteSummary(writer, result, summary, atHorizon);
        foreach (Grid grid in grids)
            Write(writer, grid);

        List<string> notes = [.. result.Notes.Where(note => !refusals.Contains(note)), .. Footnotes(result, summary, grids)];
        if (notes.Count > 0)
            writer.WriteLine("\nNotes");
        foreach (string note in notes)
            writer.WriteParagraph(note, "- ");
    }

    public static void Write(TextWriter writer, Grid grid)
    {
        writer.WriteLine();
        if (grid.Title.Length > 0)
            writer.WriteLine(TextCells.Shorten(grid.Title, TextCells.Columns));
        var table = new TextTable(grid.Headers);
        foreach (string[] row in grid.Rows)
            table.Add(row);
        table.WriteTo(writer);
    }

    /// <summary>What the marks in the cells mean, for those that appear.</summary>
    public static List<string> Footnotes(SolveResult result, List<Scalar> summary, List<Grid> grids)
    {
        static bool IsVague(string cell) =>
            cell.StartsWith('<') || cell.StartsWith('?') || cell.Contains("..", StringComparison.Ordinal);

        var notes = new List<string>();
        if (result.Extrapolates && grids.Count > 0)
            notes.Add("* marks a time past the horizon, and ~ a value for which no bound is known.");
        if (summary.Exists(scalar => IsVague(scalar.Text))
            || grids.Exists(grid => grid.Rows.Exists(row => Array.Exists(row[1..], IsVague))))
        {
            string remedy = MethodTraits.Of(result.Solution.Method) switch
            {
                { Simulates: true } when result.Solution.Status == SolveStatus.Completed => " More --samples would narrow them.",
                _ when result.Solution.HasEstimates => " A smaller --relative-error would narrow them.",
                { Trains: true } => " More --iterations or the default method would narrow them.",
                _ when result.Solution.ErrorBound < NearRounding => "",
                _ => " A smaller --tolerance would narrow them.",
            };
            notes.Add($"Where no digit of a value is certain, its limits are shown.{remedy} "
                + "JSON and CSV give the estimates themselves, with their errors.");
        }
        return notes;
    }

    public static void WriteSummary(
        TextWriter writer, SolveResult result, List<Scalar> summary, int atHorizon, params (string Label, string Value)[] facts)
    {
        Solution solution = result.Solution;
        bool sampled = summary.Exists(scalar => scalar.Interval is not null);
        var table = sampled
            ? new TextTable("", "", "") { TextColumns = [0, 1, 2] }
            : new TextTable("", "") { TextColumns = [0, 1] };
        string first = solution.Model.IsTimeless ? "At any time" : "At the horizon";
        for (int i = 0; i < summary.Count; i++)
        {
            if (i == 0 || i == atHorizon)
                table.Add(i < atHorizon ? first : "Over the mission and beyond", "", i == 0 ? "95% interval" : "");
            table.Add($"  {summary[i].Label}", summary[i].Text, summary[i].IntervalText);
        }
        table.WriteTo(writer);

        if (summary.Count > 0)
            writer.WriteLine();
        table = new TextTable("", "") { TextColumns = [0, 1] };
        if (solution.ErrorBound is double bound)
            table.Add("Error bound", ErrorDigits.Bound(bound));
        if (solution.ErrorBoundBeforeTraining is double before)
            table.Add("Before training", ErrorDigits.Bound(before));
        if (result.Check is SolutionCheck check)
            table.Add("Measured error", Labels.MeasuredError(check));
        if (result.Check is not null && Labels.HasVerdict(result.Check, solution))
            table.Add("Check", Labels.Verdict(result.Check));
        table.Add("Status", $"{solution.Status.Name()} ({Labels.Run(solution)})");
        foreach ((string label, string value) in facts)
            table.Add(label, value);
        table.WriteTo(writer);
    }
}
