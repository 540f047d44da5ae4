using MssPinn.Engine;

namespace MssPinn.Reliability;

/// <summary>
/// How to train networks over a model's uncertain parameters, and how to study it. The defaults need no tuning.
/// </summary>
public sealed record StudyOptions
{
    /// <summary>
    /// If null, networks with the parameters as inputs are trained by Levenberg–Marquardt. <see cref="SolveMethod.PCGrad"/> and
    /// <see cref="SolveMethod.Adam"/> train such networks too. Any other method solves the model once for each sample.
    /// <see cref="SolveMethod.Auto"/> trains as null does where that is less work than those solves, which it seldom is.
    /// </summary>
    public SolveMethod? Method { get; init; }

    /// <summary>
    /// Whether a study with no <see cref="Method"/> takes one solve for each sample where networks would refuse the model. A note
    /// then says why, and <see cref="Study.Networks"/> is null. With <see cref="SolveMethod.Auto"/>, as the command's default
    /// has it, the CSV keeps the columns that networks give in their places.
    /// </summary>
    public bool FallsBackToSolves { get; init; }

    /// <summary>The mission time, in place of the model's.</summary>
    public double? Horizon { get; init; }

    /// <summary>The times to report, and at which the relative error is judged. If null, eleven from 0 to the horizon.</summary>
    public IReadOnlyCollection<double>? Times { get; init; }

    /// <summary>The measures to give. If null, all that apply and come cheaply; the notes name the others.</summary>
    public IReadOnlyCollection<Measure>? Measures { get; init; }

    /// <summary>
    /// Results to give, by key, such as <c>rewards.cost.presentValue</c>. Their measures join <see cref="Measures"/>. Costs and
    /// rewards take one solve for each sample.
    /// </summary>
    public IReadOnlyCollection<string>? ResultKeys { get; init; }

    /// <summary>The measure whose variance the Sobol indices share out, at the latest time. If null, unavailability.</summary>
    public Measure? Sensitivity { get; init; }

    /// <summary>The same as a key, which can name one result of a cost. It replaces <see cref="Sensitivity"/>.</summary>
    public string? SensitivityKey { get; init; }

    /// <summary>
    /// The number of sets of parameter values; the indices take as many again for each parameter, and once more. If null it is
    /// 4,096, and the indices take what their sampling error calls for: more on networks, and fewer with the automatic method.
    /// </summary>
    public int? Samples { get; init; }

    /// <summary>The largest error of a probability to accept: that of the networks, or that of each solve.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The most iterations to spend on each network or solve, in place of the method's own budget.</summary>
    public int? Iterations { get; init; }

    /// <summary>The seed of the samples, the training points and the initial weights.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; all cores if null. The results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <inheritdoc cref="SolveOptions.Backend"/>
    public Backend Backend { get; init; } = Backend.Simd;

    /// <summary>The precision that PCGrad and Adam train in. Queries are answered in double precision.</summary>
    public Precision Precision { get; init; } = Precision.Single;

    /// <summary>A file in which PCGrad and Adam keep their progress, as for <see cref="SolveOptions.Checkpoint"/>.</summary>
    public string? Checkpoint { get; init; }

    internal MethodTraits? Traits => Method is SolveMethod method ? MethodTraits.Of(method) : null;

    internal bool TrainsNetworks => Traits?.Trains ?? true;

    /// <summary>As results and saved files spell it, for a method that trains networks.</summary>
    internal string TrainingName => Traits?.Name ?? "levenberg-marquardt";

    internal int SampleCount => Samples ?? 4096;

    internal int ThreadCount => Threads ?? Environment.ProcessorCount;
}
