namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>The law of total probability: one distribution for each level of a unit that is named more than once.</summary>
/// <param name="levels">The levels of the mixture.</param>
/// <param name="inputs">The unit, then the branches.</param>
/// <param name="targets">The mixture's level for each level of each branch, in a row.</param>
internal sealed class MixtureStep(LevelSet levels, Step[] inputs, int[] targets) : Step(levels, inputs)
{
    public override double Work => 4.0 * targets.Length;

    public override long TableSize => targets.Length;

    public override void Forward(Span<double> memory, Span<double> output)
    {
        Span<double> weights = Inputs[0].In(memory);
        for (int branch = 0, k = 0; branch < weights.Length; branch++)
        {
            foreach (double probability in Inputs[branch + 1].In(memory))
                output[targets[k++]] += weights[branch] * probability;
        }
    }

    public override void Backward(Span<double> memory, Span<double> worths)
    {
        Span<double> weights = Inputs[0].In(memory), weightWorths = Inputs[0].In(worths), own = In(worths);
        for (int branch = 0, k = 0; branch < weights.Length; branch++)
        {
            Span<double> p = Inputs[branch + 1].In(memory), branchWorths = Inputs[branch + 1].In(worths);
            for (int i = 0; i < p.Length; i++, k++)
            {
                weightWorths[branch] += p[i] * own[targets[k]];
                branchWorths[i] += weights[branch] * own[targets[k]];
            }
        }
    }
}
