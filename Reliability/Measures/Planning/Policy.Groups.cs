using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Reliability.Measures.Planning;

// The limits on the chains of components that depend on each other, and on the shares of lost production.
internal sealed partial class Policy
{
    /// <summary>Up to so many states, a joint chain is quicker than its modules in series.</summary>
    public const int SmallJointStates = 2_000;

    // Every state of a group is an output of its solve. So many take some ten seconds, which a simulation would take too.
    private const int StatesOfGroups = 120_000, GroupsByNamedMethod = 10;

    /// <summary>
    /// The most states of all of a plant's groups together. A method that is named has no simulation to turn to.
    /// </summary>
    public int GroupStates => StatesOfGroups * (method.Method == SolveMethod.Auto || method.Simulates ? 1 : GroupsByNamedMethod);

    /// <summary>The most work for one evaluation of the deficiency, with its trace.</summary>
    public double WorkForDeficiencyShares =>
        measures.WasRequested(MeasurePart.DeficiencyShare) ? 10 * PrintableWork : SecondaryWork;

    public string WhyNoSeriesLife => "the reliability of its parts could not be followed to the end within its budget of work"
        + AllowsMore(Measure.Mttf, IsNamed(Measure.Mttf));

    /// <summary>For following modules with events, delays or varying rates until the first has failed.</summary>
    public FurtherWork ForSeriesLife() => new(10 * WorkPastHorizon * Raised(20, Measure.Mttf));

    public string WhyNoDeficiencyShares(Model model) =>
        measures.WasRequested(MeasurePart.DeficiencyShare) ? TooManyLevelsIn(model) : SlowIntegrals;

    /// <summary>One trace serves most components, and each of the others takes an evaluation.</summary>
    public bool IntegratesShares(MeasurePart shares, int evaluations, double work) =>
        measures.WasRequested(shares) || (work <= IntegrableWork && evaluations * work <= SecondaryWork);
}
