using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>
/// The reliability of independent modules in series is the product of theirs, and its MTTF is the integral of that.
/// </summary>
internal sealed class SeriesLife(SolveContext context, List<Module> modules)
{
    // A mission of so many mean lives leaves a probability of 1e-13, if the hazard is constant.
    private const double MeanLives = 30, LeastGrowth = 2, MostGrowth = 1000;
    private const double NegligibleTail = 1e-10, WorstError = 1e-2;
    private const int MostMissions = 12;

    public Func<double, UpDown> Survival()
    {
        List<ChainRequest[]> requests = modules.ConvertAll(module => module.Requests(context.Horizon)!);
        var solved = new Queue<Trajectory>(context.Solver.SolveIndependent([.. requests.SelectMany(own => own)]));
        List<Trajectory[]> byModule = requests.ConvertAll(own => Array.ConvertAll(own, _ => solved.Dequeue()));
        return time =>
        {
            // Each module fails what those before it have left, so nothing is subtracted.
            (double up, double down) = (1, 0);
            for (int m = 0; m < modules.Count; m++)
            {
                UpDown own = modules[m].At(byModule[m], time).Survival;
                down += up * own.Down;
                up *= own.Up;
            }
            return new(up, down);
        };
    }

    /// <returns>Null if it cannot be had within the budget.</returns>
    public Bounded? Mttf()
    {
        context.Report("the first failure, over all time");
        List<Bounded?> lives = modules.ConvertAll(module => module.LongestLife());
        if (lives.TrueForAll(life => life is { Value: double.PositiveInfinity or 0 }))
            return new(lives.Min(life => life!.Value.Value), 0);
        int weakest = Enumerable.Range(0, lives.Count).MinBy(m => lives[m]?.Value ?? double.PositiveInfinity);
        if (lives[weakest] is not { Value: < double.PositiveInfinity } longest)
            return null;
        if (longest.Value == 0)
            return longest;

        // Where nothing changes with time, a longer mission costs little more.
        bool isHomogeneous = modules.TrueForAll(module => module.Plant.Chains.TrueForAll(chain => chain.IsHomogeneous));
        bool isMarkov = !modules.Exists(module => module.Plant.HasAges);
        FurtherWork? work = isHomogeneous && isMarkov ? null : context.Policy.ForSeriesLife();
        double horizon = (work is null ? MeanLives : LeastGrowth) / lives.Sum(life => 1 / life?.Value ?? 0);
        for (int missions = 0; missions < MostMissions && Solve(horizon, work) is List<Trajectory[]> solved; missions++)
        {
            (Bounded head, Bounded tail, double left) = Integrate(solved, horizon, weakest, longest);
            Bounded mttf = head + new Bounded(0, Math.Max(0, tail.Value) + tail.Error);
            if (tail.Value <= (NegligibleTail * head.Value) + tail.Error)
                return mttf.Error <= WorstError * mttf.Value ? mttf : null;

            // A hazard that may grow is taken to grow with time, since to fall short costs less.
            double growth = MeanLives / -Math.Log(Math.Clamp(left, double.Epsilon, 1));
            horizon *= Math.Clamp(work is null ? Math.Abs(growth) : Math.Sqrt(Math.Abs(growth)), LeastGrowth, MostGrowth);
        }
        return null;
    }

    private List<Trajectory[]>? Solve(double horizon, FurtherWork? work)
    {
        var solved = new List<Trajectory[]>();
        foreach (Module module in modules)
        {
            context.Report("the first failure, over all time", (double)solved.Count / modules.Count);
            try
            {
                if (work?.CanSchedule(module.Plant.Chains, horizon) == false || module.Requests(horizon) is not { } requests
                    || !Array.TrueForAll(requests, own => work?.TrySpend([own.Chain], CostOf(own.Chain), horizon) != false))
                    return null;
                solved.Add(Array.ConvertAll(
                    requests, own => context.Solver.SolveAside(SolveMethod.Auto, own.Chain, horizon, own.Readout)));
            }
            catch (ModelException)
            {
                // A rate need not be valid past the horizon.
                return null;
            }
        }
        return solved;
    }

    private static double CostOf(Chain chain) => chain.StateCount * (chain.IsSemiMarkov ? FurtherWork.OfDelays / 10 : 1);

    /// <summary>
    /// The integral up to a horizon, a bound on the rest, and reliability there. Beyond it the weakest module has what is left of
    /// its own life, and the others can do no better than stay as they are.
    /// </summary>
    private (Bounded Head, Bounded Tail, double Left) Integrate(
        List<Trajectory[]> solved, double horizon, int weakest, Bounded longest)
    {
        double[] bounds = [.. modules.Select((module, m) => module.Requests(horizon)!.Zip(solved[m], BoundOf).Sum())];
        List<Instant> mesh = CommonMesh.Of([.. solved.SelectMany(own => own)]);
        double[] sums = new TimeIntegral(Write, 3, mesh, done => context.Report("the first failure, over all time", done)).Total;
        var last = new double[3];
        Write(horizon, last);
        double others = modules.Index().Where(m => m.Index != weakest)
            .Aggregate(1.0, (product, m) =>
                product * Math.Min(1, m.Item.At(solved[m.Index], horizon).Survival.Up + bounds[m.Index]));
        double unsure = longest.Error + (bounds[weakest] * horizon) + (TimeIntegral.Accuracy * sums[2]);
        var head = new Bounded(sums[0], sums[1] - sums[0] + (TimeIntegral.Accuracy * sums[0]));
        return (head, others * new Bounded(longest.Value - sums[2], unsure), last[0]);

        // The product, the same with every module at the top of its error, and what the weakest has yet to live.
        void Write(Instant time, Span<double> values)
        {
            values.Fill(1);
            for (int m = 0; m < modules.Count; m++)
            {
                (UpDown own, double lasting) = modules[m].At(solved[m], time);
                values[0] *= Math.Max(0, own.Up);
                values[1] *= Math.Max(0, own.Up) + bounds[m];
                values[2] = m == weakest ? lasting : values[2];
            }
        }
    }

    private static double BoundOf(ChainRequest request, Trajectory solved) => request.Copies * (solved.Summary.ErrorBound ?? 1);
}
