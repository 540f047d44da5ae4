using FsCheck;
using FsCheck.Fluent;
using MssPinn.Engine;
using MssPinn.Engine.Sampling;
using static System.FormattableString;

namespace MssPinn.PropertyTests.Engine.Generators;

/// <summary>A network's shape and the times to apply it at.</summary>
/// <param name="Shape">The network.</param>
/// <param name="Times">The first input at each point.</param>
/// <param name="Seed">Gives the weights and all other data, whose lengths change as the case shrinks.</param>
internal sealed record NetworkCase(Mlp Shape, double[] Times, int Seed)
{
    public double[] Weights => RandomNumbers.Weights(new SeededRandom(Seed), Shape);

    /// <summary>A row for each point.</summary>
    public double[] Inputs => [.. Times.SelectMany((time, point) => Data(Shape.Inputs - 1, 1000 + point).Prepend(time))];

    /// <summary>Widths up to 19 reach past every register block, with every remainder.</summary>
    public static Arbitrary<NetworkCase> Any(int mostInputs, int widest, int mostPoints) => Arb.From(
        from inputs in Gen.Choose(1, mostInputs)
        from hidden in Gen.Choose(1, widest).Several(0, 3)
        from outputs in Gen.Choose(1, Math.Min(widest, 9))
        from head in Gen.Elements(OutputHead.Linear, OutputHead.Softmax)
        from activation in Gen.Elements(Activation.Tanh, Activation.Softplus)
        from times in Numbers.Unit.Several(1, mostPoints)
        from seed in Gen.Choose(0, 9999)
        select new NetworkCase(new Mlp(inputs, hidden, outputs, head) { Activation = activation }, times, seed),
        network => network.Shrink());

    /// <summary>Numbers in [−1, 1] that depend on nothing but the seed and the positive <paramref name="stream"/>.</summary>
    public double[] Data(int count, int stream) => RandomNumbers.Of(new SeededRandom(Seed, stream), count);

    public IEnumerable<NetworkCase> Shrink() => Shrinks.Shorter(Times, 1).Select(times => this with { Times = times })
        .Concat(Simpler(Shape).Select(shape => this with { Shape = shape }))
        .Concat(Shrinks.Each(Times, Shrinks.Number).Select(times => this with { Times = times }));

    public override string ToString() =>
        $"Mlp({Shape.Inputs}, [{string.Join(", ", Shape.Hidden)}], {Shape.Outputs}, {Shape.Head}, {Shape.Activation}), "
        + $"seed {Seed}, t = [{string.Join(", ", Times.Select(time => Invariant($"{time}")))}]";

    private static IEnumerable<Mlp> Simpler(Mlp shape)
    {
        int[] hidden = [.. shape.Hidden];
        foreach (int[] layers in Shrinks.Shorter(hidden, 0).Concat(Shrinks.Each(hidden, width => Shrinks.Toward(1, width))))
            yield return Like(shape.Inputs, layers, shape.Outputs, shape.Head);
        if (shape.Head != OutputHead.Linear)
            yield return Like(shape.Inputs, hidden, shape.Outputs, OutputHead.Linear);
        foreach (int outputs in Shrinks.Toward(1, shape.Outputs))
            yield return Like(shape.Inputs, hidden, outputs, shape.Head);
        foreach (int inputs in Shrinks.Toward(1, shape.Inputs))
            yield return Like(inputs, hidden, shape.Outputs, shape.Head);
        if (shape.Activation != Activation.Tanh)
            yield return new Mlp(shape.Inputs, hidden, shape.Outputs, shape.Head);

        Mlp Like(int inputs, int[] layers, int outputs, OutputHead head) =>
            new(inputs, layers, outputs, head) { Activation = shape.Activation };
    }
}
