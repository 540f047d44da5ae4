using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Solving;
using MssPinn.Reliability.Solving.Running;

namespace MssPinn.Reliability;

/// <summary>A solved model: its measures at any time, and how far they can be trusted. Safe to use from many threads.</summary>
/// <remarks>
/// Asking for a measure that the solution lacks throws <see cref="InvalidOperationException"/>: see <see cref="Has(Measure)"/>.
/// At the instant of an event or of a jump in a rate, values are those just before it.
/// </remarks>
public sealed partial class Solution
{
    private readonly MeasureSelection selection;
    private readonly Findings findings;
    private readonly Continuation continuation;
    private readonly RelativeBound? relativeBound;
    private readonly double? exactBound;

    /// <param name="job">The solve.</param>
    /// <param name="findings">What it found.</param>
    /// <param name="simulated">Gives the measures that had no exact route.</param>
    internal Solution(SolveJob job, Findings findings, Solution? simulated = null)
    {
        SolveContext context = job.Context;
        this.findings = findings;
        Simulated = simulated;
        selection = context.Measures;
        Model = context.Model;
        Options = job.Options;
        Runs = job.Runner.Runs;
        Method = Options.Traits.ThatRan(job.Runner.HasUniformized);
        continuation = new Continuation(this);
        Iterations = findings.Samples?.Count ?? 0;
        foreach (ChainRun run in Runs)
            Iterations += run.Trajectory.Summary.Iterations;
        Iterations += continuation.Prepare(context)?.Iterations ?? 0;
        context.Log.Record(simulated?.Status ?? SolveStatus.Converged);
        foreach (string note in simulated?.MarkedNotes ?? [])
            context.Log.Note(note);
        Status = context.Log.Status;
        exactBound = job.Runner.ErrorBound;
        bool samplesProbability =
            simulated is not null && MeasureTraits.All.Any(m => m.IsProbability && simulated.Has(m.Measure));
        ErrorBound = samplesProbability ? null : exactBound;
        ErrorBoundBeforeTraining = job.Runner.BoundBeforeTraining;
        relativeBound = job.Runner.RelativeBound;
        MarkedNotes = context.Log.Notes.AsReadOnly();
        Seconds = job.Seconds;
    }

    /// <summary>The model that was solved.</summary>
    public Model Model { get; }

    /// <summary>The method that solved it. In place of <see cref="SolveMethod.Auto"/> it is the one that was chosen.</summary>
    public SolveMethod Method { get; }

    /// <summary>The mission time.</summary>
    public double Horizon => Options.Horizon!.Value;

    /// <summary>How the solve ended: the worst over every chain that it solved.</summary>
    public SolveStatus Status { get; }

    /// <summary>
    /// No probability at any time up to the horizon is further than this from the truth. Null where any is an estimate, which
    /// has a confidence interval, and where no measure varies with time.
    /// </summary>
    public double? ErrorBound { get; }

    /// <summary>
    /// For PCGrad and Adam, the <see cref="ErrorBound"/> of the networks as training found them, which shows what training
    /// gained. Null for the other methods.
    /// </summary>
    public double? ErrorBoundBeforeTraining { get; }

    /// <summary>The method's own units of work, summed over every chain that it solved; for Monte Carlo, the histories.</summary>
    public long Iterations { get; }

    /// <summary>The wall time of the solve.</summary>
    public double Seconds { get; }

    /// <summary>The number of states; for components, that of all their combinations, up to the largest double.</summary>
    public double StateCount => findings.StateCount;

    /// <summary>What the user should know: what was assumed, which measures were left out and why, and what to try.</summary>
    public IReadOnlyList<string> Notes => Mention.Plain(MarkedNotes);

    /// <summary>The method as results spell it. For a point of a study's networks, it is the one that trained them.</summary>
    public string MethodName => Options.StudyMethod ?? MethodTraits.Of(Method).Name;

    /// <summary>The name of the backend that did the work, such as <c>simd</c>.</summary>
    public string BackendName => Runs.Count > 0 ? Runs[0].Trajectory.Summary.Backend : Guide?.Backend ?? "simd";

    /// <summary>The error bound that the solve had to meet, or null if it only ran its budget.</summary>
    public double? Tolerance => Options.Target;

    /// <summary>The seed of its random choices, if its method makes any.</summary>
    public int Seed => Options.Seed;

    /// <summary>
    /// How the fit went, for each task of each chain or guide that had a network. Empty for a classical method.
    /// </summary>
    public IReadOnlyList<LossCurve> LossCurves =>
    [
        .. Runs.SelectMany(run => run.Trajectory.Summary.Losses, (run, curve) => curve with { Chain = run.Name }),
        .. Guide?.Residuals ?? [],
    ];

    /// <summary>
    /// The increasing times within the mission at which results may jump or turn sharply: the model's
    /// <see cref="Model.Breakpoints"/>, and those at which a fixed delay is found to end.
    /// </summary>
    public IReadOnlyList<double> Breakpoints =>
    [
        .. Runs.SelectMany(run => run.Trajectory.Impulses, (_, impulse) => impulse.Time).Where(time => time > 0 && time < Horizon)
            .Union(Model.Breakpoints(Horizon)).Order(),
    ];

    /// <summary>Whether any result was simulated, and so has a confidence interval.</summary>
    public bool HasEstimates => findings.Samples is not null || Simulated is not null;

    internal readonly SolveOptions Options;

    /// <summary>The simulation that gives the measures which an exact solve could not.</summary>
    internal readonly Solution? Simulated;

    /// <summary>Null for an exact solve.</summary>
    internal ISampledEstimates? Samples => findings.Samples;

    internal IReadOnlyList<string> MarkedNotes { get; private set; }

    /// <summary>The chain solves within the horizon, in the order in which they ran.</summary>
    internal readonly IReadOnlyList<ChainRun> Runs;

    /// <summary>Whether the solution gives a measure: it was wanted, and it applies.</summary>
    public bool Has(Measure measure) => MarkedWhyNot(measure) is null;

    /// <summary>
    /// Whether a time lies past the horizon, where <see cref="ErrorBound"/> does not hold. PCGrad and Adam extrapolate
    /// their networks there; the other methods solve further.
    /// </summary>
    public bool IsExtrapolation(double time) => TimeMesh.Precedes(Horizon, time) && !Model.IsTimeless;

    /// <summary>Why a measure is missing, as the end of a sentence; null if it is there.</summary>
    public string? WhyNot(Measure measure) => MarkedWhyNot(measure) is string reason ? Mention.Plain(reason) : null;

    internal string? MarkedWhyNot(Measure measure) => SourceOf(measure).selection.WhyNot(measure);

    /// <summary>The solution that answers for a measure: this one, or the simulation beside it.</summary>
    internal Solution SourceOf(Measure measure) =>
        Simulated?.Options.Only!.Contains(measure) == true ? Simulated.SourceOf(measure) : this;

    /// <summary>The intervals that hold at a time, which past the horizon are those of a longer simulation.</summary>
    internal ISampledEstimates? SamplesAt(Measure measure, double time) => Require(measure, time).Samples;

    private Findings Require(Measure measure) => WhyNot(measure) is string reason
        ? throw new InvalidOperationException($"This solution has no {measure.Name()}: {reason}.")
        : SourceOf(measure).findings;

    private Findings Require(Measure measure, double time)
    {
        if (SourceOf(measure) != this)
            return Simulated!.Require(measure, time);
        Require(measure);
        if (!(time >= 0 && double.IsFinite(time)))
            throw new ArgumentOutOfRangeException(nameof(time), time, "A time must be finite and zero or more.");
        return continuation.IsNeededAt(time) ? continuation.Reaching(time).Require(measure) : findings;
    }
}
