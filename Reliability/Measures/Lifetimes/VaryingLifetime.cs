using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Measures.Lifetimes;

/// <summary>A solved part of a lifetime: the first, or a cycle of events that stands for all those after it.</summary>
/// <param name="Trajectory">Of every state.</param>
/// <param name="Length">Its horizon.</param>
/// <param name="Count">How often it is expected to be run.</param>
/// <param name="View">Turns a chain with the model's own events into one with those of this part.</param>
internal sealed record Leg(Trajectory Trajectory, double Length, double Count, Func<Chain, Chain> View);

/// <summary>The lifetime of a chain with events or varying rates, as <see cref="LifetimeSolver"/> found it.</summary>
/// <param name="absorption">The chain.</param>
/// <param name="stretch">All that it does before it ends or is trapped.</param>
/// <param name="traps">The states that it can reach, and from which it can no longer end.</param>
internal sealed class VaryingLifetime(Absorption absorption, TimeInStates stretch, int[] traps) : Lifetime(absorption)
{
    public override bool MayNeverEnd => traps.Length > 0;

    public override Bounded[]? Outcomes()
    {
        Bounded[] outcomes =
            Array.ConvertAll(stretch.Reached[Absorption.FirstEnd..], chance => new Bounded(chance, stretch.Error));
        return !MayNeverEnd && outcomes.Length == 1 ? [new(1, 0), default]
            : [.. outcomes, MayNeverEnd ? new(traps.Sum(state => stretch.Reached[state]), stretch.Error) : default];
    }

    // Some traps may only lead to others, and the time in those is not followed.
    public override Bounded[]? Times() => traps.Length > 1 ? null : [.. stretch.Times[..Absorption.FirstEnd].Select(TimeIn)];

    public override Bounded[]? Totals(params double[][] earnings) => Array.ConvertAll(earnings, Total);

    public override Bounded? Payments(RewardStructure structure, Chain original)
    {
        Bounded total = default;
        double largest = 0;
        var chances = new double[Absorption.Chain.StateCount];
        foreach ((Trajectory trajectory, double length, double count, Func<Chain, Chain> view) in stretch.Legs)
        {
            foreach ((List<double> times, EventReward reward) in structure.Payments(view(original), length))
            {
                double[] amounts = Absorption.BeforeEnd(Array.ConvertAll(reward.PerState, amount => amount + reward.Fixed));
                largest = Math.Max(largest, amounts.Max(Math.Abs));
                foreach (double time in times)
                {
                    trajectory.Evaluate(time, chances);
                    total += count
                        * new Bounded(RewardRates.Over(chances, amounts), largest * trajectory.Summary.ErrorBound!.Value);
                }
            }
        }

        // What is uncertain of the time is uncertain of the number of events too.
        double frequency = original.Events.Sum(e => 1 / e.Every ?? 0);
        double unsure = (frequency * stretch.TimeError) + (original.Events.Count * stretch.Error);
        return MayNeverEnd && frequency * largest > 0 ? new Bounded(double.NaN, 0) : total + new Bounded(0, unsure * largest);
    }

    private Bounded Total(double[] earnings) => traps.Count(state => earnings[state] != 0) switch
    {
        0 => new(RewardRates.Over(stretch.Times, earnings), stretch.TimeError * earnings.Max(Math.Abs)),
        int earning when earning == traps.Length => Endless(traps.Select(state => earnings[state])),
        _ => new(double.NaN, 0),
    };

    private Bounded TimeIn(double time, int state) =>
        traps.Contains(state) ? new(double.PositiveInfinity, 0) : new(time, stretch.TimeError);
}
