namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>The minimum or maximum of two distributions on the same levels, in one pass and with no subtraction.</summary>
internal sealed class ExtremeStep(Step left, Step right, bool isMaximum) : Step(left.Levels, left, right)
{
    public override double Work => 8.0 * Levels.Count;

    public override void Forward(Span<double> memory, Span<double> output)
    {
        Span<double> a = Inputs[0].In(memory), b = Inputs[1].In(memory);
        double aBeaten = 0, bBeaten = 0;
        for (int rank = 0; rank < output.Length; rank++)
        {
            int i = Ranked(rank);
            bBeaten += b[i];
            output[i] = (a[i] * bBeaten) + (b[i] * aBeaten);
            aBeaten += a[i];
        }
    }

    public override void Backward(Span<double> memory, Span<double> worths)
    {
        Against(Inputs[1].In(memory), In(worths), Inputs[0].In(worths));
        Against(Inputs[0].In(memory), In(worths), Inputs[1].In(worths));
    }

    // A level beats those of lower rank.
    private int Ranked(int rank) => isMaximum ? rank : Levels.Count - 1 - rank;

    private void Against(Span<double> rival, Span<double> own, Span<double> input)
    {
        double beaten = 0, lost = 0;
        for (int rank = 0; rank < own.Length; rank++)
        {
            int i = Ranked(rank), j = Ranked(own.Length - 1 - rank);
            beaten += rival[i];
            input[i] += beaten * own[i];
            input[j] += lost;
            lost += rival[j] * own[j];
        }
    }
}
