using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>What the histories of one solve share.</summary>
internal sealed class Experiment
{
    /// <summary>One history probes no more units or components than this, each standing for its share of the rest.</summary>
    public const int MostProbed = 16;

    public Experiment(SolveContext context, Plant plant, double[] levels)
    {
        MeasureSelection measures = context.Measures;
        Plant = plant;
        Options = context.Sampling;
        Horizon = context.Horizon;
        Levels = measures.Wants(Measure.Levels) ? levels : [];
        CountedSlots = measures.WantsAny(Measure.States, Measure.Components, Measure.Importance) ? plant.SlotCount : 0;
        ShareCount = measures.Wants(Measure.Importance) ? plant.UnitOf.Length : 0;
        ProbesFrequency = measures.Wants(Measure.FailureFrequency);
        EndsAtFailure =
            !measures.WantsAny([.. MeasureNames.All.Except([.. MeasureNames.OfSurvival, .. MeasureNames.OfAllTime])]);
        TellsModes = measures.Wants(Measure.FailureModes);
        List<EventEpoch> epochs = EventEpoch.Of(plant.Chains, Horizon);
        NewWalker = IndependentCopies.Walkers(plant, epochs, Horizon);
        Schedule = [.. epochs.SelectMany((epoch, index) => epoch.Times.Select(time => (time, index))).Order()];
        Rewards = measures.Wants(Measure.Rewards) ? SlotRewards.Of(plant, epochs, Horizon) : [];
    }

    public Plant Plant { get; }

    public SamplingOptions Options { get; }

    public double Horizon { get; }

    public Func<Walker> NewWalker { get; }

    public (double Time, int Epoch)[] Schedule { get; }

    public double[] Levels { get; }

    public int CountedSlots { get; }

    /// <summary>The number of components whose shares of the downtime are wanted.</summary>
    public int ShareCount { get; }

    public bool ProbesFrequency { get; }

    /// <summary>Whether the state of each first failure is kept.</summary>
    public bool TellsModes { get; }

    /// <summary>Whether nothing that happens after the first failure is wanted.</summary>
    public bool EndsAtFailure { get; }

    public SlotRewards[] Rewards { get; }

    public Tally NewTally(int timeCount) => new(timeCount, Rewards.Length, ShareCount);
}
