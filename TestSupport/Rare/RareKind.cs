namespace MssPinn.TestSupport.Rare;

/// <summary>What a <see cref="RarePlant"/> puts to the test.</summary>
internal enum RareKind
{
    /// <summary>Unlike units that share a crew, and fail faster while others are down.</summary>
    Crews,

    /// <summary>Units that wear before they fail, and give less when worn.</summary>
    SeveralStates,

    /// <summary>Erlang lives and repairs.</summary>
    Delays,

    /// <summary>Repairs that take a fixed time, which cannot be tilted.</summary>
    FixedRepairs,

    /// <summary>Failure rates that grow, or follow the seasons.</summary>
    VaryingRates,

    /// <summary>Hidden faults that staggered and imperfect tests find, and tests that may cause them.</summary>
    Events,

    /// <summary>Constant rates and Weibull lives, with no repair.</summary>
    NoRepair,

    /// <summary>Standby units that may fail to start.</summary>
    StartFailures,

    /// <summary>A mission about as long as a repair.</summary>
    ShortMission,

    /// <summary>Besides many ordinary ways to fail, one very unlikely shock that carries much of the probability.</summary>
    UnlikelyShock,

    /// <summary>Likewise a very unlikely storm, which the structure does not see. Everything fails faster in it.</summary>
    UnlikelyStorm,
}
