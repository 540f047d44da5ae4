using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Design;

/// <summary>An optimum in the words and grids that the table and the report share.</summary>
internal sealed class OptimumResult(Optimum optimum, ResultOptions asked, CancellationToken cancellation)
{
    public Optimum Optimum => optimum;

    public ResultOptions Asked => asked;

    public Model Model => optimum.Results.Solution.Model;

    /// <summary>The solve at the best point.</summary>
    public SolveResult Solve => field ??= new(optimum.Results, asked, cancellation);

    public string Heading => optimum.IsFeasible ? "Best design" : "Nearest design";

    public string Aim => $"{(optimum.IsMaximum ? "Maximize" : "Minimize")} {DesignLabels.Short(optimum.ObjectiveKey)}"
        + (optimum.Constraints.Count == 0 ? "" : $", subject to {string.Join(" and ", optimum.Constraints.Select(Text))}");

    public string Search =>
        $"{string.Join(", ", optimum.Methods)}; {Labels.Count(optimum.Evaluations, "point")}, "
        + $"{Digits.General(optimum.Seconds, 2)} s";

    /// <summary>Those on the search. The solve has its own.</summary>
    public IEnumerable<string> Notes => optimum.Notes.Except(optimum.Results.Notes);

    public Grid Variables => new(
        Heading,
        ["Parameter", "Value", "Range", ""],
        [
            .. optimum.Variables.Select(variable => (string[])
            [
                variable.Name,
                Digits.Exact(optimum.Best[variable.Name]),
                $"{Digits.Exact(variable.Min)} to {Digits.Exact(variable.Max)}{(variable.IsWhole ? ", whole" : "")}",
                optimum.AtLimit.Contains(variable.Name) ? "on its limit" : "",
            ]),
        ]);

    public Grid Goals => new(
        "Objective and constraints",
        ["Goal", "Value", ""],
        [
            [
                DesignLabels.Short(optimum.ObjectiveKey), Value(optimum.ObjectiveKey),
                optimum.IsMaximum ? "maximized" : "minimized",
            ],
            .. optimum.Constraints.Select(constraint => (string[])
                [Text(constraint), Value(constraint.Key), IsMet(constraint, optimum.Point) ? "met" : "NOT MET"]),
        ]);

    public static bool IsMet(DesignConstraint constraint, DesignPoint point) =>
        point.Value(constraint.Key) is double value && constraint.IsMetBy(value);

    public string Label(string key) => DesignLabels.Of(optimum.Point, key, asked);

    public string Value(string key) => DesignLabels.Value(optimum.Point, key, Model);

    private static string Text(DesignConstraint constraint) => DesignLabels.Short(constraint.ToString());
}
