using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Doubts;

/// <summary>Finds a wear-out delay that starts afresh at each of many minor trips, so that it hardly ever ends.</summary>
internal static class RenewingTrips
{
    // How many trips within the median life are many. A planned replacement is a delay too, and is meant to come well before it.
    private const double ManyByRate = 3, ManyByDelay = 20;

    public static void Note(Model model, double horizon, List<string> notes)
    {
        Dictionary<string, double>? values = null;
        foreach (Component chain in model.Components)
        {
            foreach (Delay life in chain.Delays.Where(delay => IsWearOut(chain, delay)))
            {
                if (FrequentTrip(chain, life, values ??= model.ParameterValues(), horizon) is not var (to, count))
                    continue;
                string state = Names.Quote(chain.StateNames[life.From]) + (model.IsPlant ? $" in {Names.Quote(chain.Name)}" : "");
                notes.Add($"Each return from {Names.Quote(chain.StateNames[to])} to {state} starts its wear-out delay afresh, "
                    + Invariant($"as good as new, about {count:N0} times in its median life. If the part should keep its age, ")
                    + "write the trip as a component of its own, and join the two with min(...) in the structure.");
                return;
            }
        }
    }

    /// <summary>Whether it grows likelier with age, and leads from a working state to none that is better.</summary>
    private static bool IsWearOut(Component chain, Delay delay)
    {
        DelayLaw law = delay.Law;
        bool ages = law.Kind is LawKind.Weibull or LawKind.Gamma ? law.Shape > 1 || law.Onset > 0 : !law.IsFixed;
        return ages && chain.Performance is { } levels && levels[delay.From] > levels.Min()
            && Array.TrueForAll(delay.Branches, branch => levels[branch.To] <= levels[delay.From]);
    }

    private static (int To, double Count)? FrequentTrip(
        Component chain, Delay life, Dictionary<string, double> values, double horizon)
    {
        double median = Median(life.Law);
        var trips = new List<(int To, double Count)>();
        var steps = new RateMatrixBuilder();
        foreach (WrittenTransition transition in chain.WrittenTransitions)
        {
            // A rate that depends on other components has no one value. It counts as a way back, but not as a frequent one.
            double time = Math.Min(median, horizon) / 2;
            Expression rate = transition.Rate.FormulaAt(time).Bind(values);
            double count = transition.HasDependence ? 1 : median * rate.At(time);
            foreach (Branch branch in transition.Branches)
                Add(transition.From, branch.State, count * branch.Probability, ManyByRate);
        }
        foreach (WrittenDelay written in chain.WrittenDelays)
        {
            Delay delay = written.Delay;
            double count = delay.From == life.From && !written.HasDependence ? median / Median(delay.Law) : 1;
            foreach ((int to, double share) in delay.Branches)
                Add(delay.From, to, share * count, ManyByDelay);
        }

        // A way back through the failure itself is a repair, which is meant to renew.
        var isFailure = new bool[chain.StateCount];
        Array.ForEach(life.Branches, branch => isFailure[branch.To] = true);
        RateMatrix moves = steps.Build(chain.StateCount);
        foreach ((int to, double count) in trips)
        {
            var start = new double[chain.StateCount];
            start[to] = 1;
            if (Reachable.From(start, [moves], isFailure)[life.From])
                return (to, count);
        }
        return null;

        void Add(int from, int to, double count, double many)
        {
            if (from == to || !(count > 0))
                return;
            steps.Add(from, to, 1);
            if (from == life.From && count >= many && double.IsFinite(count))
                trips.Add((to, count));
        }
    }

    private static double Median(DelayLaw law) => law.Onset + (law.IsFixed ? 0 : law.PastOnsetAt(-Math.Log(2)));
}
