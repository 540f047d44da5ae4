using MssPinn.Engine;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability.Reproduction;

internal sealed partial record PaperExample
{
    public const int Count = 3;

    public static PaperExample Get(int number) => number switch
    {
        1 => Propulsion(),
        2 => AgeingPropulsion(),
        3 => FlowTransmission(),
        _ => throw new ArgumentOutOfRangeException(nameof(number), "The paper has examples 1, 2 and 3."),
    };

    private static PaperExample Propulsion() => new()
    {
        Number = 1,
        Title = "Propulsion module",
        TimeUnit = "hour",
        Chain = PropulsionChain(Rate.One),
        Scored = Readout.OfStates(3),
        ScoredNames = ["full", "half", "failed"],
        Horizon = 60_000,
        Points = 5_000,
        Iterations = 80_000,
        ScoredCount = 5_000,
        Ranges =
            [new(0, 80_000, 0.111139, 0.008277), new(0, 60_000, 0.1461463, 0.0108075), new(60_000, 80_000, 0.0062300, 0.0006953)],
    };

    private static PaperExample AgeingPropulsion() => Propulsion() with
    {
        Number = 2,
        Title = "Ageing propulsion module",
        Chain = PropulsionChain(Rate.Of(Expression.Apply(Operator.Multiply, new Number(2), new Time()))),
        Horizon = 300,
        Points = 300,
        Iterations = 150_000,
        LearningRate = LearningRate.Polynomial(1e-3, 8e-5, 10_000, 0.5),
        TaskForEachState = true,
        ScoredCount = 300,
        Ranges = [new(0, 300, 0.00048846, 0.00044518)],
    };

    private static Chain PropulsionChain(Rate ageing)
    {
        const double Gamma = 2.8e-5, Lambda = 7.26e-5;
        var rates = new RateMatrixBuilder();
        rates.Add(0, 1, 2 * Gamma);
        rates.Add(0, 2, Lambda);
        rates.Add(1, 2, Gamma + Lambda);
        return new([1, 0, 0], [new RateTerm(ageing, rates.Build(3))], []);
    }

    /// <summary>One chain of 12 states, built from the three pipes, since the paper's printed equations have misprints.</summary>
    private static PaperExample FlowTransmission()
    {
        const int States = 12;
        (int Stride, double[] Flow, double[] Failure, double[] Repair)[] pipes =
        [
            (1, [1.5, 0], [7, 0], [0, 100]),
            (2, [2, 0], [10, 0], [0, 80]),
            (4, [4, 1.8, 0], [10, 7, 0], [0, 110, 120]),
        ];
        var rates = new RateMatrixBuilder();
        var performance = new double[States];
        for (int state = 0; state < States; state++)
        {
            var flows = new List<double>();
            foreach ((int stride, double[] flow, double[] failure, double[] repair) in pipes)
            {
                int own = state / stride % flow.Length;
                rates.Add(state, state + stride, failure[own]);
                rates.Add(state, state - stride, repair[own]);
                flows.Add(flow[own]);
            }
            performance[state] = Math.Min(flows[0] + flows[1], flows[2]);
        }

        double[] levels = [.. performance.Distinct().Order()];
        var scored = new Readout();
        foreach (double level in levels)
            scored.Add(Array.ConvertAll(performance, value => value == level ? 1.0 : 0));
        return new()
        {
            Number = 3,
            Title = "Flow transmission",
            TimeUnit = "year",
            Chain = new([1, .. new double[States - 1]], [new RateTerm(Rate.One, rates.Build(States))], []),
            Scored = scored,
            ScoredNames = Array.ConvertAll(levels, level => Invariant($"performance {level}")),
            Horizon = 0.2,
            Points = 500,
            Iterations = 40_000,
            Epsilon = 1e-30,
            ScoredCount = 500,
            Ranges = [new(0, 0.2, 0.013388, 0.000454)],
        };
    }
}
