using MssPinn.Engine;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Studies.Networks;
using MssPinn.Reliability.Studies.Sampling;

namespace MssPinn.Reliability.Studies.Queries;

/// <summary>A plan with its networks trained: it answers for any values within the box, from any number of threads.</summary>
internal sealed class TrainedNetworks : Response
{
    private readonly Pool<TileQuery<Dual<double>>> duals;
    private readonly Pool<QueryBatch> batches;

    public TrainedNetworks(NetworkPlan plan, ChainNetwork[] chains)
        : base(plan.Scope.Box)
    {
        (Plan, Chains) = (plan, chains);
        MissionRule = Queries.MissionRule.For(chains.Take(plan.Plant.Chains.Count), plan.Scope.Horizon);
        PlaceOf = Box.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        Tiles = new(() => new TileQuery<double>(this));
        duals = new(() => new TileQuery<Dual<double>>(this));
        batches = new(() => new QueryBatch(Tiles, Box.Length));
    }

    public readonly NetworkPlan Plan;

    public readonly ChainNetwork[] Chains;

    public readonly (double Time, double Weight)[] MissionRule;

    /// <summary>Each uncertain parameter's place in a row of values.</summary>
    public readonly Dictionary<string, int> PlaceOf;

    public readonly Pool<TileQuery<double>> Tiles;

    public void Evaluate(Measure measure, double time, ReadOnlySpan<double> values, Span<double> results, int threads)
    {
        QueryBatch batch = batches.Rent();
        batch.Run(measure, time, values, results, threads);
        batches.Return(batch);
    }

    /// <summary>Writes a row of derivatives for each row of values, with one pass of dual numbers for each parameter.</summary>
    public void Differentiate(Measure measure, double time, ReadOnlySpan<double> values, Span<double> derivatives)
    {
        TileQuery<Dual<double>> query = duals.Rent();
        Span<double> column = stackalloc double[TileLanes.Most];
        for (int first = 0; first < values.Length; first += TileLanes.Most * Box.Length)
        {
            int length = Math.Min(TileLanes.Most * Box.Length, values.Length - first);
            for (int variable = 0; variable < Box.Length; variable++)
            {
                query.Load(values.Slice(first, length), variable);
                query.Answer(measure, time, column);
                for (int lane = 0, to = variable; to < length; lane++, to += Box.Length)
                    derivatives[first + to] = column[lane];
            }
        }
        duals.Return(query);
    }

    public override Matrix Answer(Question[] questions, Matrix values, Effort effort)
    {
        var answers = new Matrix(questions.Length, values.Rows);
        int[] inTime = [.. Enumerable.Range(0, questions.Length).OrderBy(i => questions[i].Time)];
        effort.For((values.Rows + TileLanes.Most - 1) / TileLanes.Most, tile =>
        {
            int first = tile * TileLanes.Most;
            TileQuery<double> query = Tiles.Rent();
            query.Load(values.RowRange(first, Math.Min(TileLanes.Most, values.Rows - first)));
            foreach (int i in inTime)
                query.Answer(questions[i].Measure, questions[i].Time, answers.Row(i)[first..]);
            Tiles.Return(query);
        });
        return answers;
    }

    public override Matrix Derivatives(Question[] questions, double[] values, Effort effort)
    {
        // Failure frequency is itself a derivative of the structure, and so keeps its differences.
        Matrix derivatives = base.Derivatives(questions, values, effort);
        for (int i = 0; i < questions.Length; i++)
        {
            if (questions[i].Measure != Measure.FailureFrequency)
                Differentiate(questions[i].Measure, questions[i].Time, values, derivatives.Row(i));
        }
        return derivatives;
    }
}
