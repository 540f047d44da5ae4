namespace MssPinn.Reliability.Measures.Planning;

// The budgets of importance sampling. Its work is counted in edges that are valued, so that a seed settles its result.
internal sealed partial class Policy
{
    /// <summary>
    /// A plain simulation is left to importance sampling if fewer histories fail, and it would take more steps.
    /// </summary>
    public const double RareShare = 0.02, StepsOfPlainSimulation = 2e7;

    /// <summary>
    /// The Adam steps of the first spell of training, with a first guess and without. Each later spell doubles.
    /// </summary>
    public const int IterationsWithGuess = 256, IterationsWithoutGuess = 1280, MostSpells = 4;

    /// <summary>They are all kept, at 48 bytes each.</summary>
    public const int MostOutages = 4_000_000;

    /// <summary>
    /// The relative error of MTTF and the steady state, where they were not named and need a simulation of their own.
    /// </summary>
    public const double UnnamedLongRunError = 0.05;

    /// <summary>The most jumps in a history that is long enough to settle.</summary>
    public const int JumpsToSettle = 30_000;

    /// <summary>A minute or so on two cores, and five times that for an accuracy that the user chose.</summary>
    public static double GuidedWork(SamplingOptions options) =>
        options.Samples is not null ? double.PositiveInfinity : options.IsRelativeErrorChosen ? 2e9 : 4e8;
}
