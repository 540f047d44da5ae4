namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>The same distribution on other levels.</summary>
internal sealed class MapStep(LevelSet levels, Step input, int[] targets) : Step(levels, input)
{
    public override long TableSize => targets.Length;

    public override void Forward(Span<double> memory, Span<double> output)
    {
        Span<double> p = Inputs[0].In(memory);
        for (int i = 0; i < p.Length; i++)
            output[targets[i]] += p[i];
    }

    public override void Backward(Span<double> memory, Span<double> worths)
    {
        Span<double> own = In(worths), input = Inputs[0].In(worths);
        for (int i = 0; i < input.Length; i++)
            input[i] += own[targets[i]];
    }
}
