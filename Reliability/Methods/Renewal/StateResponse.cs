using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// How a state answers to the rate at which it is entered. Its outputs are its probability, then the flow through each of its
/// delays. On a window they are affine in the coefficients of the entry rate's network.
/// </summary>
internal abstract class StateResponse
{
    protected StateResponse(int outputs)
    {
        Values = new Matrix(outputs, EntryLayer.PointCount);
        Responses = new Matrix[outputs];
        for (int output = 0; output < outputs; output++)
            Responses[output] = new Matrix(EntryLayer.Width, Panel.Size);
    }

    /// <summary>Its probability at the time that the solve has reached.</summary>
    public double Probability { get; protected set; }

    /// <summary>The same before any point mass left it there, and so the size of the rounding in what remains.</summary>
    public double ProbabilityBefore { get; private set; }

    /// <summary>What flowed in and through its delays just before the time that the solve has reached.</summary>
    public double FlowBefore { get; private set; }

    /// <summary>After <see cref="Complete"/>, the same at the end of the window.</summary>
    public double FlowAtEnd
    {
        get
        {
            double flow = Math.Abs(Entries[^1]);
            for (int output = 1; output < Values.Rows; output++)
                flow += Math.Abs(Values[output, EntryLayer.PointCount - 1]);
            return flow;
        }
    }

    /// <summary>A row for each output: after <see cref="Prepare"/>, what the past alone gives at the nodes.</summary>
    public readonly Matrix Values;

    /// <summary>For each output, what each feature of the entry rate adds at the nodes.</summary>
    public readonly Matrix[] Responses;

    /// <summary>After <see cref="Complete"/>, the entry rate that the outputs belong to, at the points.</summary>
    public readonly double[] Entries = new double[EntryLayer.PointCount];

    /// <summary>At the points, the part of its exit rate that varies with the mission time. The caller sets it.</summary>
    public readonly double[] VaryingRate = new double[EntryLayer.PointCount];

    public abstract void Prepare(TrialWindow window);

    /// <summary>Sets <see cref="Values"/> and <see cref="Entries"/> at all the points, for a fitted entry rate.</summary>
    /// <returns>The probability that the state's own equation misplaces in the window.</returns>
    public abstract double Complete(TrialWindow window, ReadOnlySpan<double> coefficients);

    /// <summary>Moves to the end of the window that was last completed.</summary>
    public virtual void Accept(TrialWindow window)
    {
        ProbabilityBefore = Probability = Values[0, EntryLayer.PointCount - 1];
        FlowBefore = FlowAtEnd;
    }

    /// <summary>Takes in a point mass, at age zero.</summary>
    public virtual void Enter(double mass) => Probability += mass;

    /// <summary>Loses the same share at every age, as to an event.</summary>
    public virtual void Keep(double share) => Probability *= share;
}
