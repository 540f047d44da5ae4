using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Methods.Training;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>A chain whose rates still hold the uncertain parameters: what one set of networks solves.</summary>
internal sealed class UncertainChain
{
    /// <param name="name">What messages call it.</param>
    /// <param name="chain">With the known parameters bound.</param>
    /// <param name="box">All the model's uncertain parameters.</param>
    /// <param name="horizon">The mission time.</param>
    public UncertainChain(string name, Chain chain, IReadOnlyList<ParameterRange> box, double horizon)
    {
        (Name, Chain) = (name, chain);
        var symbols = new HashSet<string>();
        foreach (RatePiece piece in chain.Terms.SelectMany(term => term.Rate.Pieces))
            piece.Formula.CollectSymbols(symbols);
        Inputs = [.. Enumerable.Range(0, box.Count).Where(i => symbols.Contains(box[i].Name))];
        Ranges = Array.ConvertAll(Inputs, i => box[i]);

        // Events and pieces are the same all over the box. A kink that moves with a parameter is left to the network.
        Phases = At(new double[Inputs.Length]).TrainingPhases(horizon);
    }

    public readonly string Name;

    /// <summary>Which of the model's chains it is.</summary>
    public ChainKey Key { get; init; }

    /// <summary>How many times its error counts in that of the system.</summary>
    public int Copies { get; init; } = 1;

    public readonly Chain Chain;

    /// <summary>The places in the box of the parameters that the rates use.</summary>
    public readonly int[] Inputs;

    public readonly ParameterRange[] Ranges;

    /// <summary>Those at the middle of the box.</summary>
    public readonly IReadOnlyList<Phase> Phases;

    public int StateCount => Chain.StateCount;

    /// <summary>The chain at the given network inputs.</summary>
    public Chain At(ReadOnlySpan<double> inputs)
    {
        var values = new Dictionary<string, double>();
        for (int i = 0; i < inputs.Length; i++)
            values[Ranges[i].Name] = Ranges[i].ValueAt(inputs[i]);
        return Chain with { Terms = [.. Chain.Terms.Select(term => term with { Rate = term.Rate.Bind(values) })] };
    }

    /// <summary>(I − step·Q)⁻¹, with Q the mean of the generator at some times. Its rows are distributions.</summary>
    public Matrix ResolventAt(ReadOnlySpan<double> inputs, double step, params ReadOnlySpan<Instant> times)
    {
        var terms = new List<(double, RateMatrix)>();
        foreach ((Rate rate, RateMatrix weights) in At(inputs).Terms)
        {
            double factor = 0;
            foreach (Instant time in times)
                factor += step * time.ValueOf(rate) / times.Length;
            if (!double.IsFinite(factor))
                throw rate.Invalid(factor, " somewhere in the parameters' ranges");
            terms.Add((factor, weights));
        }
        return Resolvent.Of(StateCount, terms);
    }
}
