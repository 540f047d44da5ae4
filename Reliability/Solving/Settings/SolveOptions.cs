using MssPinn.Engine;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Reliability;

/// <summary>How to solve a model. The defaults need no tuning.</summary>
public sealed partial record SolveOptions
{
    /// <summary>The method.</summary>
    public SolveMethod Method { get; init; } = SolveMethod.GaussNewton;

    /// <summary>The mission time, in place of the model's.</summary>
    public double? Horizon { get; init; }

    /// <summary>
    /// The error bound to reach. If null, methods that work to a tolerance take 1e-8 and the others run their budget.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>The measures to compute; no work is spent on others. If null, all that apply and come at a modest cost.</summary>
    public IReadOnlyCollection<Measure>? Measures { get; init; }

    /// <summary>
    /// Results to compute, by key, such as <c>rewards.cost.cumulative</c>. Their measures join <see cref="Measures"/>. The other
    /// results of those measures, such as <c>rewards.cost.longRun</c>, then come only where they cost as little as by default.
    /// </summary>
    public IReadOnlyCollection<string>? ResultKeys { get; init; }

    /// <summary>
    /// Times that will be asked for, where they are known. A solution answers at any time, but for one that is not named
    /// here Monte Carlo replays its histories, and a time past the horizon takes a further solve.
    /// </summary>
    public IReadOnlyCollection<double>? Times { get; init; }

    /// <summary>
    /// The most iterations to spend, in place of the method's own budget. PCGrad and Adam spend them on each network.
    /// </summary>
    public int? Iterations { get; init; }

    /// <summary>The number of Monte Carlo histories, in place of the default; with a relative error, the most.</summary>
    public int? Samples { get; init; }

    /// <summary>The seed of initial weights, PCGrad's order and Monte Carlo histories.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; all cores if null.</summary>
    public int? Threads { get; init; }

    /// <summary>Where <see cref="SolveMethod.PCGrad"/> and <see cref="SolveMethod.Adam"/> train.</summary>
    public Backend Backend { get; init; } = Backend.Simd;

    /// <summary>
    /// The precision that those two methods train in. Results and their bound are computed in double precision.
    /// </summary>
    public Precision Precision { get; init; } = Precision.Single;

    /// <summary>Where those two methods keep their progress.</summary>
    internal ICheckpointStore? CheckpointStore { get; private init; }

    /// <summary>The name of the method that trained a study's networks, where those stand in for a solve.</summary>
    internal string? StudyMethod { get; init; }

    /// <summary>Parts of the measures that nobody will read.</summary>
    internal MeasurePart[] UnreadParts { get; private init; } = [];

    internal MethodTraits Traits => MethodTraits.Of(Method);

    /// <summary>The bound that the solve has to meet, or null if it only runs its budget.</summary>
    internal double? Target =>
        Traits.Simulates || StudyMethod is not null ? null
        : Traits.WorksToTolerance ? Tolerance ?? MethodOptions.DefaultTolerance
        : Tolerance;

    /// <summary>The same questions for another method, with none of the settings that were meant for this one.</summary>
    internal SolveOptions ForOtherMethod(SolveMethod method) => this with
    {
        Method = method,
        Tolerance = null,
        Iterations = null,
        Samples = null,
        RelativeError = null,
        IsLastResort = false,
        Only = null,
        HasSetSamples = false,
        Backend = Backend.Simd,
        CheckpointStore = null,
        StudyMethod = null,
    };

    /// <summary>The same settings for other questions: some measures, and of their parts only those that will be read.</summary>
    internal SolveOptions Asking(Measure[] measures, Predicate<MeasurePart> isRead) => this with
    {
        Measures = measures,
        ResultKeys = null,
        UnreadParts = Array.FindAll(MeasurePart.All, part => !isRead(part)),
    };

    /// <summary>For a solve inside this one whose answer must not depend on the method. It keeps to the same resources.</summary>
    internal SolveOptions ForInnerSolve() => new() { Threads = Threads };

    internal MethodOptions ForChain(double? tolerance) => new()
    {
        Tolerance = tolerance,
        Iterations = Iterations,
        Seed = Seed,
        Threads = Threads,
        Backend = Backend,
        Precision = Precision,
        Checkpoints = CheckpointStore,
    };
}
