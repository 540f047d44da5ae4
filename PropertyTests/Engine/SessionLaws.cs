using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends;
using MssPinn.Engine.Training;
using MssPinn.PropertyTests.Engine.Generators;

namespace MssPinn.PropertyTests.Engine;

/// <summary>What every backend owes to data that is replaced, and to softplus far from zero.</summary>
internal static class SessionLaws
{
    /// <summary>With other data put in its place, a tape has the losses and gradients of one recorded with that data.</summary>
    public static void CheckGradients(Backend backend, int count, int mostPoints) =>
        Laws.ForAll(count, TapeCase.Any(widest: 9, mostPoints), tape =>
        {
            Problem recorded = tape.Build(), other = WithOtherData(tape).Build();
            using TrainingRun run = recorded.Start(backend, weights: other.Weights), fresh = other.Start(backend);
            run.Evaluate();
            foreach (Node data in recorded.Tape.Nodes.Where(node => node.Operation == Opcode.Data))
                run.Replace(data, other.Tape.Nodes[data.Index].Values);

            Evaluation expected = fresh.Evaluate(), actual = run.Evaluate();
            Assert.Equal(expected.Losses, actual.Losses);
            Assert.Equal(expected.Gradients, actual.Gradients);
            Assert.Equal(fresh.Read(other.Tape.Nodes[1]).Values, run.Read(recorded.Tape.Nodes[1]).Values);
        });

    /// <summary>A session's second step is that of a new run on the new data, from the state that the first step left.</summary>
    public static void CheckState(Backend backend, int count, int mostPoints) =>
        Laws.ForAll(count, TapeCase.Any(widest: 9, mostPoints), tape =>
        {
            const int Steps = 3;
            Problem first = tape.Build(), second = WithOtherData(tape).Build();
            var options = new TrainingOptions { Backend = backend, Iterations = 2 * Steps, InitialWeights = first.Weights };
            using TrainingSession session = Trainer.Start(first.Tape, options);
            session.Advance(Steps);
            foreach (Node data in first.Tape.Nodes.Where(node => node.Operation == Opcode.Data))
                session.Replace(data, second.Tape.Nodes[data.Index].Values);
            session.Advance(Steps);

            var state = TrainingState.Start(first.Weights);
            foreach (Problem problem in new[] { first, second })
            {
                using TrainingRun run = backend.Compile(new TapePlan(problem.Tape), options);
                run.Load(state);
                run.Advance(Steps, CancellationToken.None);
                state = run.Save();
            }

            Assert.Equal(2 * Steps, session.Iteration);
            Assert.Equal(state.Weights, session.ToNetwork().Weights.ToArray());
        });

    /// <summary>Softplus and its slope keep their relative accuracy where they are tiny, and do not overflow.</summary>
    public static void CheckSoftplus(Backend backend, Precision precision)
    {
        (double X, double Value, double Slope)[] known =
        [
            (-40, 4.248354255291589e-18, 4.248354255291589e-18),
            (-1, 0.31326168751822286, 0.2689414213699951),
            (0, 0.6931471805599453, 0.5),
            (2, 2.1269280110429727, 0.8807970779778823),
            (1e6, 1e6, 1),
        ];
        var tape = new Tape(new Mlp(1, [], 1));
        Node x = tape.Time([.. known.Select(point => point.X)]), y = x.Softplus();
        tape.AddTask("any", tape.Apply(x) - y.Derivative());
        using TrainingRun run = new Problem(tape, [0, 0]).Start(backend, precision);

        NodeValues found = run.Read(y);
        double tolerance = precision == Precision.Single ? 1e-5 : 2e-14;
        for (int i = 0; i < known.Length; i++)
        {
            Laws.AssertClose([known[i].Value], [found.Values[i]], tolerance);
            Laws.AssertClose([known[i].Slope], [found.Tangents[i]], tolerance);
        }
    }

    private static TapeCase WithOtherData(TapeCase tape) => tape with
    {
        Network = tape.Network with { Times = [.. tape.Network.Times.Select(time => 0.3 - time)], Seed = tape.Network.Seed + 1 },
    };
}
