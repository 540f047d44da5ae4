using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>What to simulate, and what to count in its histories.</summary>
internal sealed class Experiment(Subject subject, SamplingOptions options)
{
    /// <summary>One history probes no more units or components than this, each standing for its share of the rest.</summary>
    public const int MostProbed = 16;

    // To try a move on a whole state space costs as much as a jump, so fewer parts are probed unless that is what was asked for.
    private const int MostTried = 4;

    public readonly Subject Subject = subject;
    public readonly SamplingOptions Options = options;

    public double[] Levels { get; init; } = [];

    public int CountedSlots { get; init; }

    /// <summary>The number of components whose shares of the downtime and of the deficiency are wanted.</summary>
    public int ShareCount { get; init; }

    /// <summary>The number of components that are held at their best and their worst at each time.</summary>
    public int HeldCount { get; init; }

    /// <summary>Three for each crew and two for each spare.</summary>
    public int LoadCount { get; init; }

    /// <summary>One history looks at every so many pieces of the failure frequency; 0 if that is not wanted.</summary>
    public int FrequencyStride { get; init; }

    /// <summary>Whether the state of each first failure is kept.</summary>
    public bool TellsModes { get; init; }

    /// <summary>Whether nothing that happens after the first failure is wanted.</summary>
    public bool EndsAtFailure { get; init; }

    /// <summary>Whether <see cref="Observer.DownTimes"/> is read.</summary>
    public bool KeepsDownTimes { get; init; }

    public bool Pays { get; init; }

    /// <summary>Set if the costs by source or their present value are wanted.</summary>
    public CostBasis? CostBasis { get; init; }

    public int RewardCount => Pays ? Subject.RewardCount : 0;

    /// <summary>For the measures of a solve's mission.</summary>
    public static Experiment Of(SolveContext context, Subject subject, double[] levels, bool holdsComponents)
    {
        MeasureSelection measures = context.Measures;
        Model model = subject.Model;
        int components = measures.Wants(Measure.Importance) ? model.Components.Count : 0;
        bool countsStates = measures.WantsAny(Measure.States, Measure.Components, Measure.Importance);
        int probed = subject is IndependentSubject || context.Policy.ProbesMore ? MostProbed : MostTried;
        return new(subject, context.Sampling)
        {
            Levels = measures.Wants(Measure.Levels) ? levels : [],
            CountedSlots = countsStates ? subject.Plant!.SlotCount : 0,
            ShareCount = components,
            HeldCount = holdsComponents ? components : 0,
            LoadCount = (3 * model.Crews.Count) + (2 * model.Spares.Count),
            FrequencyStride = measures.Wants(Measure.FailureFrequency) ? StrideOf(subject.ProbeCount, probed) : 0,
            EndsAtFailure =
                !measures.WantsAny([.. MeasureNames.All.Except([.. MeasureNames.OfSurvival, .. MeasureNames.OfAllTime])]),
            TellsModes = measures.Wants(Measure.FailureModes),
            Pays = measures.Wants(Measure.Rewards),
            CostBasis = measures.Wants(MeasurePart.Parts) || measures.Wants(MeasurePart.PresentValue) ? subject.CostBasis : null,
        };
    }

    public static int StrideOf(int count, int probed) => Math.Max(1, (count + probed - 1) / probed);

    public Tally NewTally(int timeCount) => new(timeCount, RewardCount, ShareCount, LoadCount, CostBasis?.Largest.Length ?? 0);

    /// <summary>
    /// The work in one history, in jumps, from a few. Counting steps rather than seconds keeps a seed's result the same.
    /// </summary>
    public double StepsOfHistory(double[] times, CancellationToken cancellation)
    {
        const int Pilots = 8, DemandStepsPerJump = 20;
        var pilot = new Observer(this, times, cancellation);
        Tally tally = NewTally(times.Length);
        for (int history = 0; history < Pilots; history++)
            pilot.Follow(int.MaxValue - history, tally);

        // An event costs each copy about a tenth of a jump.
        return (pilot.Steps / (double)Pilots * (Subject.WorkOfJump + (Pays ? Subject.WorkOfRewards : 0)))
            + (Subject.PartCount * (1 + (Subject.Schedule.Length / 10.0)))
            + (times[^1] / Subject.Profile?.Duration / DemandStepsPerJump ?? 0)
            + (times.Length * Math.Min(Subject.ProbeCount, MostProbed));
    }
}
