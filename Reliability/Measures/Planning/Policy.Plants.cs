using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Systems;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Planning;

// The limits on combining a plant's components: in its generating function, and in a joint chain.
internal sealed partial class Policy
{
    public const string Estimates = $"{Mention.MonteCarlo} gives estimates";

    public const string OwnAges = "components with delays each keep their own age, so they have no joint chain";

    public const string SlowIntegrals =
        $"with so many levels, integrals are slow and are given only when {Mention.Measures} names them";

    /// <summary>The work of one evaluation, of which a printed series takes some hundred.</summary>
    public const double PrintableWork = 3e8;

    // An integral takes some thousand evaluations. One of less interest than availability may add less to each.
    private const double IntegrableWork = 2e7, SecondaryWork = 2e6;

    // The up states of a joint chain that can be solved in seconds and in 300 MB, by the way in which it is solved.
    private const int SweptStates = 200_000, SparseStates = 60_000, FactorisedStates = 2_000, StatesOnRequest = 5;

    // Transitions times windows: some ten seconds. A small chain takes little longer than its components, so it is exempt.
    private const double JointWork = 1.2e7;
    private const int SmallStates = 300;

    // Each change of the down states starts a phase, which is a solve of its own, or a network. The work is a second or two.
    private const int ProfilePhases = 2_000, TrainedProfilePhases = 10;
    private const double ProfileWork = 1e6;

    /// <summary>The most states of the chain of the first failure under a demand that changes.</summary>
    public int ProfileStates => method.JointStates ?? FactorisedStates;

    /// <summary>The most work for one evaluation of the distribution of performance.</summary>
    public double WorkForLevels(Measure[] users) => PrintableWork * Raised(10, users);

    /// <summary>The same for the failures through moves that may either help or harm.</summary>
    public double WorkForCrossings => SecondaryWork * Raised(25, MeasureNames.OfFailures);

    public string TooManyCrossings =>
        $"too many moves may either help or harm the system; {RaiseOrEstimate(MeasureNames.OfFailures)}";

    /// <summary>Whether a measure is worth integrating, at this work for each evaluation.</summary>
    public bool Integrates(Measure measure, double work) =>
        IsNamed(measure) || work <= (measure == Measure.TotalDeficiency ? SecondaryWork : IntegrableWork);

    /// <returns>Zero if MTTF is not wanted, or if it needs a chain with the events past the horizon.</returns>
    public int JointStatesForMttf(Plant plant) =>
        measures.Wants(Measure.Mttf) && plant.Chains.TrueForAll(chain => chain.IsHomogeneous)
            ? SweptStates * Raised(StatesOnRequest, Measure.Mttf)
            : 0;

    /// <returns>Zero if reliability is not wanted.</returns>
    public int JointStatesForSurvival(Plant plant, double horizon)
    {
        if (!measures.WantsAny(MeasureNames.OfSurvival))
            return 0;
        int limit = method.JointStates
            ?? (plant.Chains.TrueForAll(chain => chain.IsHomogeneous) ? SparseStates : StatesForPhases(plant, horizon));
        return limit * Raised(StatesOnRequest, MeasureNames.OfSurvival);
    }

    /// <summary>Whether reliability is worth its time on a joint chain. It always is when asked for by name.</summary>
    public bool SolvesJointChain(Plant plant, Chain joint, double horizon)
    {
        if (joint.StateCount <= SmallStates || IsNamed(MeasureNames.OfSurvival))
            return true;

        // The more copies there are, the sharper is the leading tail of probability that the windows must follow.
        double copies = 0;
        foreach (int unit in plant.UsedUnits)
            copies += plant.Units[unit].Count;
        double windows = 15 + (8 * Math.Sqrt(copies));
        foreach (Phase phase in joint.Phases(horizon))
            windows += phase.Generator.IsConstant ? 1 : 3 * phase.CellEnds.Length;
        return Entries(joint) * windows <= JointWork;
    }

    /// <param name="joint">Null if it was too large to build.</param>
    public string JointChainTooLarge(Chain? joint)
    {
        string size = joint is null ? "is too large" : Invariant($"has {joint.StateCount:N0} states, too many for this method");
        return $"the components' joint chain {size}; {RaiseOrEstimate([Measure.Mttf, .. MeasureNames.OfSurvival])}";
    }

    /// <summary>Why a chain is not solved through the phases of a demand that changes, or null if it is.</summary>
    public string? WhyNotProfile(Chain joint, double phases)
    {
        int multiple = Raised(20, MeasureNames.OfSurvival);
        bool isAffordable = phases <= multiple * (method.Trains ? TrainedProfilePhases : ProfilePhases)
            && phases * Entries(joint) <= multiple * ProfileWork;
        return isAffordable ? null
            : Invariant($"the demand and the events cut the mission into {phases:N0} phases, too many to solve; ")
                + RaiseOrEstimate(MeasureNames.OfSurvival);
    }

    /// <summary>A plant's costs until failure need every combination of its components' states.</summary>
    public string? WhyNotPriced(double combinations) =>
        200 * Raised(500, Measure.TimeBeforeFailure) is int most && combinations > most
            ? Invariant($"the components have more than {most:N0} combinations; naming timeBeforeFailure too allows more")
            : null;

    // Every phase is a solve of its own.
    private static int StatesForPhases(Plant plant, double horizon)
    {
        var phases = plant.Chains.SelectMany(chain => chain.Phases(horizon)).ToList();
        return phases.TrueForAll(phase => phase.Generator.IsConstant)
            ? Math.Max(FactorisedStates, SparseStates / phases.DistinctBy(phase => phase.End).Count())
            : FactorisedStates;
    }

    private static double Entries(Chain chain)
    {
        double entries = chain.StateCount;
        foreach (RateTerm term in chain.Terms)
            entries += term.Weights.EntryCount;
        return entries;
    }

    private string RaiseOrEstimate(Measure[] lost) =>
        IsNamed(lost) ? Estimates : $"{Mention.Measures} raises the limit for those that it names, and {Estimates}";
}
