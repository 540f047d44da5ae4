using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo;

// What would be if a part moved, or if a component were held. Each history looks at every so many of them, so that a large plant
// costs no more than a small one.
internal sealed partial class Observer
{
    private readonly (double DownTime, double Deficiency)[] avoidable;
    private readonly HeldCounts[] lastHeld;
    private readonly int[] copyCounts;
    private readonly int componentStride;
    private readonly bool isMonotone;

    // Where the states are few and each always fails at one rate, that is worked out once. NaN until then.
    private readonly double[]? knownRates;

    private double[]? NewKnownRates()
    {
        const int MostStates = 4096;
        bool isOfStateAlone =
            hasSteadyHazards && experiment is { FrequencyStride: 1, Subject: IndependentSubject { Plant.DemandMix: null } };
        double states = walker.Space.Variables.Aggregate(1.0, (count, range) => count * (range.High + 1.0));
        return isOfStateAlone && states <= MostStates ? [.. Enumerable.Repeat(double.NaN, (int)states)] : null;
    }

    private double FailureRate(double time, int history)
    {
        if (knownRates is null)
            return Probe(time, history);
        int state = 0;
        for (int copy = 0; copy < walker.Space.Values.Length; copy++)
            state = (state * (walker.Space.Variables[copy].High + 1)) + walker.Space.Values[copy];
        return double.IsNaN(knownRates[state]) ? knownRates[state] = Probe(time, history) : knownRates[state];
    }

    private double Probe(double time, int history)
    {
        int stride = experiment.FrequencyStride, probes = experiment.Subject.ProbeCount;
        double rate = 0;
        for (int probe = history % stride; probe < probes && walker.IsUp; probe += stride)
            rate += meter.FailureRate(probe, time);
        return stride * rate;
    }

    private void AddAvoidable(int history, Exposure passed, ExactTime from, ExactTime to)
    {
        for (int c = history % componentStride; c < avoidable.Length; c += componentStride)
        {
            Exposure left = Expose(meter.PerformanceIfAll(c, isBest: true), from, to);
            avoidable[c].DownTime += passed.DownTime - left.DownTime;
            avoidable[c].Deficiency += passed.Deficiency - left.Deficiency;
        }
    }

    private void AddShares(int history, Tally tally, double downTime, double deficiency)
    {
        for (int c = history % componentStride; c < avoidable.Length; c += componentStride)
        {
            tally.Shares[c] = tally.Shares[c].With(avoidable[c].DownTime, downTime);
            tally.DeficiencyShares[c] = tally.DeficiencyShares[c].With(avoidable[c].Deficiency, deficiency);
            avoidable[c] = default;
        }
    }

    // A stay under one demand looks the same at all its times.
    private void Hold(int history, HeldCounts[] counts, bool isAsBefore)
    {
        bool isDown = !walker.IsUp;
        for (int c = history % componentStride; c < counts.Length; c += componentStride)
            counts[c] += isAsBefore ? lastHeld[c] : lastHeld[c] = Held(c);

        HeldCounts Held(int c)
        {
            int copies = copyCounts[c], copy = history / componentStride % copies;
            bool best = IsDownIf(c, null, isBest: true), worst = IsDownIf(c, null, isBest: false);
            bool oneBest = copies == 1 ? best : IsDownIf(c, copy, isBest: true);
            bool oneWorst = copies == 1 ? worst : IsDownIf(c, copy, isBest: false);
            return HeldCounts.Of(isDown, best, worst, oneBest, oneWorst);
        }

        bool IsDownIf(int component, int? copy, bool isBest) => isMonotone && isBest != isDown ? isDown
            : !walker.Demand.IsMetBy(
                copy is int one ? meter.PerformanceIfOne(component, one, isBest) : meter.PerformanceIfAll(component, isBest));
    }
}
