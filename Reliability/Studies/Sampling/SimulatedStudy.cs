using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Solving;
using MssPinn.Reliability.Studies.Scope;
using static System.FormattableString;

namespace MssPinn.Reliability.Studies.Sampling;

/// <summary>
/// The size of a study whose samples have no exact solution. All samples draw the same random numbers, so that their spread is
/// the parameters' and not the simulation's.
/// </summary>
/// <param name="samples">The number of sets of parameter values.</param>
/// <param name="histories">The number of histories for each.</param>
internal sealed class SimulatedStudy(int samples, int histories)
{
    private const int DefaultSamples = 128, PilotHistories = 16, FewestHistories = 500, MostHistories = 5_000;

    // For all the solves together: about a minute on two cores.
    private const double Steps = 2e8;

    public readonly int Samples = samples;
    public readonly int Histories = histories;

    /// <summary>Whether a study may simulate what has no exact route. With no dependence, that is only what was named.</summary>
    public static bool MaySimulate(Model model, StudyOptions options) =>
        model.HasDependence || !model.IsExplored || (model.IsPlant && options.Measures is not null);

    /// <returns>Null if the samples are solved exactly, or are independent chains that were to be simulated anyway.</returns>
    /// <exception cref="ModelException">An option is out of range, or the model has nothing to study.</exception>
    public static SimulatedStudy? Of(Model model, StudyOptions options, CancellationToken cancellation)
    {
        bool isForced = options.Method == SolveMethod.MonteCarlo && (model.HasDependence || !model.IsExplored);
        bool isOpen = options is { Method: SolveMethod.Auto } or { Method: null, FallsBackToSolves: true };
        if (!isForced && !(isOpen && MaySimulate(model, options)))
            return null;
        var scope = new StudyScope(model, options with { Method = SolveMethod.Auto });
        Measure[] measures = options.Measures is null ? [Measure.MeanUnavailability, Measure.Rewards] : scope.Measures;
        SolveOptions pilot = new SolveOptions
        {
            Method = isForced ? SolveMethod.MonteCarlo : SolveMethod.Auto,
            Horizon = scope.Horizon,
            Times = scope.Times,
            Threads = options.Threads,
        }.Asking(measures, _ => false).WithHistories(PilotHistories);
        Solution solution = new SolveJob(model, pilot, null, null, cancellation, isSample: true).Run();
        if ((solution.Simulated ?? solution).Samples is not ISampledEstimates estimates)
            return null;

        // The indices take the samples again for each parameter, and once more.
        int samples = options.Samples ?? DefaultSamples;
        double affordable = Steps / ((double)samples * (scope.Box.Length + 2) * estimates.StepsOfHistory);
        return new(samples, (int)Math.Clamp(affordable, FewestHistories, MostHistories) / 100 * 100);
    }

    /// <summary>Null unless the solve at the stated values saw too few failures for the figures to mean anything.</summary>
    public string? Complaint(Solution nominal) =>
        nominal.Results().Any(result =>
            result.Measure is Measure.MeanUnavailability or Measure.Unreliability or Measure.ExpectedDowntime
            && result.Interval() is not null && !(result.Error() < result.Value()))
            ? Invariant($"Failures are too rare to show in {Histories:N0} plain histories, so the measures of failure ")
                + "mean little here. Sweep the parameter instead, which takes importance sampling."
            : null;

    /// <param name="nominal">The solve at the stated values.</param>
    public string Note(Solution nominal)
    {
        MeasureResult? first = nominal.Results().Where(result => result.Interval() is not null && result.Value() > 0)
            .OrderBy(result => result.Measure != Measure.MeanUnavailability).FirstOrDefault();
        string noise = first is null ? "" : Invariant($", which in {first.Key} is {100 * first.Error() / first.Value():G2}%");
        return Invariant($"Each of {Samples:N0} samples is simulated, from {Histories:N0} histories with common random numbers. ")
            + $"So all figures share one error of simulation{noise}, and the bands do not include it.";
    }
}
