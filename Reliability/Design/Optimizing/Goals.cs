using MssPinn.Reliability.Design.Points;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Results;

namespace MssPinn.Reliability.Design.Optimizing;

/// <summary>
/// A problem's objective and constraints: their keys, the measures behind them, and the numbers that the search sees.
/// </summary>
internal sealed class Goals
{
    // A solve that missed its tolerance still guides the search while its values are this good.
    private const double UsableError = 1e-3;

    private readonly Variables variables;
    private readonly DesignProblem problem;

    /// <exception cref="ModelException">There is not exactly one objective, or a key is unknown.</exception>
    public Goals(DesignProblem problem, Variables variables, DesignOptions options)
    {
        (this.problem, this.variables) = (problem, variables);
        if ((problem.Minimize is null) == (problem.Maximize is null))
            throw new ModelException($"give one objective: {Mention.Minimize} or {Mention.Maximize}.");
        if (problem.SubjectTo.FirstOrDefault(constraint => !double.IsFinite(constraint.Limit)) is DesignConstraint endless)
            throw new ModelException($"the limit on {Names.Quote(endless.Key)} must be finite.");

        Objective = Resolve((problem.Minimize ?? problem.Maximize)!);
        Constraints = [.. problem.SubjectTo.Select(constraint => constraint with { Key = Resolve(constraint.Key) })];
        Keys = [Objective, .. Constraints.Select(constraint => constraint.Key)];
        Measures = [.. Keys.Where(key => !IsParameter(key)).Select(key => MeasureOf(key)!.Value).Distinct()];
        if (Keys.Contains(ResultCatalogue.TimeToReliability) && options.ReliabilityLevel is null)
            throw new ModelException($"{ResultCatalogue.TimeToReliability} needs a level: {Mention.ReliabilityLevel}.");
    }

    /// <summary>As <see cref="DesignPoint.Value"/> takes it.</summary>
    public readonly string Objective;

    public bool Maximizes => problem.Maximize is not null;

    public readonly DesignConstraint[] Constraints;

    /// <summary>The objective's, and then the constraints'.</summary>
    public readonly string[] Keys;

    public readonly Measure[] Measures;

    /// <summary>Whether every result among them is a limit in the long run, which no horizon changes.</summary>
    public bool AreLongRun => Measures is not [] && Array.TrueForAll(
        Keys, key => IsParameter(key) || MeasureOf(key) == Measure.SteadyState || key.Split('.') is ["rewards", .., "longRun"]);

    public readonly List<string> Notes = [];

    public static bool IsParameter(string key) => key.StartsWith(DesignPoint.ParameterPrefix, StringComparison.Ordinal);

    public static Measure? MeasureOf(string key) =>
        key == ResultCatalogue.TimeToReliability ? Measure.Reliability : MeasureTraits.Named(key)?.Measure;

    /// <summary>The objective as something to make small, and each constraint's excess; null if the point lacks one.</summary>
    public double[]? Quantities(DesignPoint point)
    {
        if (!Array.TrueForAll(Keys, key => IsUsable(point, key)))
            return null;
        double objective = point.Value(Objective)!.Value;
        return [Maximizes ? -objective : objective, .. Constraints.Select(constraint => Excess(constraint, point))];
    }

    private static bool IsUsable(DesignPoint point, string key) => point.Value(key) is double value && !double.IsNaN(value)
        && point.Failure is null
        && (point.Status != SolveStatus.NotConverged || !(point.Find(key)?.Error() > UsableError * Math.Abs(value)));

    /// <summary>
    /// Relative to the limit, so that constraints in different units weigh alike. Far from the limit it is logarithmic, since a
    /// probability may miss by many decades.
    /// </summary>
    private static double Excess(DesignConstraint constraint, DesignPoint point)
    {
        double limit = constraint.Limit, beyond = (point.Value(constraint.Key)!.Value - limit) * (constraint.IsUpper ? 1 : -1);
        bool isProbability = point.Find(constraint.Key) is { IsProbability: true };
        double scale = Math.Abs(isProbability ? Math.Min(limit, 1 - limit) : limit);
        return Math.Asinh(Math.Clamp(beyond / (scale > 0 ? scale : 1), double.MinValue, double.MaxValue));
    }

    private string Resolve(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        string bare = IsParameter(name) ? name[DesignPoint.ParameterPrefix.Length..] : name;
        string? measure = MeasureTraits.Named(name)?.Name;
        bool isParameter = variables.All.Contains(bare), isResult = name == measure || name == ResultCatalogue.TimeToReliability;
        if (isParameter && isResult)
        {
            // A parameter that is not varied is seldom what anyone would optimise.
            isParameter = problem.Vary.Any(variable => variable.Name == name);
            Notes.Add($"{Names.Quote(name)} is both a result and a parameter. Here it means the "
                + (isParameter ? "parameter, which is varied." : $"result; 'parameters.{name}' is the parameter."));
        }
        if (isParameter)
            return DesignPoint.ParameterPrefix + bare;
        if (measure is not null || isResult)
            return measure is null ? name : measure + name[measure.Length..];

        string[] known = [.. variables.All, .. MeasureTraits.All.Select(traits => traits.Name)];
        throw new ModelException(Names.Unknown("result or parameter", bare.Split('.')[0], known));
    }
}
