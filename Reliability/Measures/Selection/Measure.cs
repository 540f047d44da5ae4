namespace MssPinn.Reliability;

/// <summary>What a <see cref="Solution"/> can give.</summary>
public enum Measure
{
    /// <summary>The probability of each state. A large chain or plant lists its states only on request.</summary>
    States,

    /// <summary>The probability of each state of each component.</summary>
    Components,

    /// <summary>The probability of each level of system performance.</summary>
    Levels,

    /// <summary>The probability of being up at a time.</summary>
    Availability,

    /// <summary>The probability of being down at a time.</summary>
    Unavailability,

    /// <summary>The probability of never having been down up to a time.</summary>
    Reliability,

    /// <summary>The probability of having been down by a time.</summary>
    Unreliability,

    /// <summary>The expected performance at a time.</summary>
    ExpectedPerformance,

    /// <summary>The expected shortfall of performance below the demand at a time.</summary>
    ExpectedDeficiency,

    /// <summary>The flow of probability from up states to down states at a time.</summary>
    FailureFrequency,

    /// <summary>Availability, averaged over the mission.</summary>
    MeanAvailability,

    /// <summary>Unavailability, averaged over the mission: PFDavg.</summary>
    MeanUnavailability,

    /// <summary>The expected number of times that the system goes down in the mission.</summary>
    ExpectedFailures,

    /// <summary>The mean time to the first failure.</summary>
    Mttf,

    /// <summary>Availability and unavailability in the long run.</summary>
    SteadyState,

    /// <summary>The model's reward structures.</summary>
    Rewards,

    /// <summary>The Birnbaum and criticality importance of each component.</summary>
    Importance,

    /// <summary>The time at which reliability falls to 0.9.</summary>
    B10Life,

    /// <summary>The IEC 61508 low-demand band of PFDavg. Only on request.</summary>
    Sil,

    /// <summary>The expected failures divided by the horizon. For a safety function, and in hours, this is PFH.</summary>
    MeanFailureFrequency,

    /// <summary>The IEC 61508 high-demand band of PFH. Only on request, and only if the time unit is known.</summary>
    SilHighDemand,

    /// <summary>One over the mean unavailability: a safety function's risk reduction factor.</summary>
    RiskReduction,

    /// <summary>The expected time spent down in the mission: a power system's LOLE.</summary>
    ExpectedDowntime,

    /// <summary>The integral of the expected deficiency over the mission: a power system's EENS.</summary>
    TotalDeficiency,

    /// <summary>The probability that the first failure is of each kind, by a time and ever.</summary>
    FailureModes,

    /// <summary>
    /// The expected time in each up state before the first failure. A large chain or a plant gives it only on request.
    /// </summary>
    TimeBeforeFailure,

    /// <summary>The long-run probability of each state. A large system gives it only on request.</summary>
    SteadyStateProbabilities,

    /// <summary>The share of the mission's demand that is met: 1 less the total deficiency over the total demand.</summary>
    ProductionAvailability,

    /// <summary>For each crew, the mean numbers of members at work and of jobs that wait.</summary>
    Crews,

    /// <summary>For each kind of spare, the mean number of copies that wait for one.</summary>
    Spares,

    /// <summary>The minimal cut sets. A model that is no fault tree gives them only on request.</summary>
    CutSets,
}
