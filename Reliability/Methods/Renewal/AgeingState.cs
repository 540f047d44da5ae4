using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// A state with delays, whose outputs are convolutions of all its past entries with its kernel. Rates that vary with the mission
/// time remove the same share at every age, so they factor out: entries are scaled up by exp(∫λ), and outputs down again.
/// </summary>
internal sealed class AgeingState : StateResponse
{
    // Takes values at the nodes to their integrals from the window's start to each point, in units of its length.
    private static readonly Matrix Integration = IntegrationTable();

    private readonly EntryHistory history;
    private readonly double[] growth = new double[EntryLayer.PointCount];
    private readonly Matrix[] moments;

    // The probability that was in the state before the mission began has a kernel of its own.
    private readonly EntryHistory[] histories;
    private PanelTree? fitted;
    private double fresh;

    /// <param name="kernel">That of a stay from its start.</param>
    /// <param name="remaining">That of what is left of the first stay, if it began before the mission.</param>
    /// <param name="initial">The probability of being in that first stay.</param>
    public AgeingState(AgeKernel kernel, AgeKernel? remaining, double initial)
        : base(kernel.Sojourn.Functions)
    {
        history = new EntryHistory(kernel);
        histories = remaining is null ? [history] : [history, new EntryHistory(remaining)];
        moments = Array.ConvertAll(Responses, _ => new Matrix(Panel.Size, Panel.Size));
        Probability = initial;
        if (remaining is null)
            fresh = initial;
        else
            histories[1].AddPointMass(default, initial);
    }

    public IReadOnlyList<EntryHistory> Histories => histories;

    private Sojourn Sojourn => history.Kernel.Sojourn;

    public override void Prepare(TrialWindow window)
    {
        Integration.MultiplyRows(VaryingRate.AsSpan(0, Panel.Size), growth);
        for (int i = 0; i < growth.Length; i++)
            growth[i] = growth[i] == 0 ? 1 : Math.Exp(window.Length * growth[i]);

        PanelTree stretch = PanelTree.Density(window.Start, window.End, new Matrix(1, Panel.Size));
        for (int k = 0; k < Panel.Size; k++)
        {
            Sample(window, k, null);
            history.Convolution.FindMoments(stretch);
            for (int output = 0; output < moments.Length; output++)
            {
                for (int n = 0; n < Panel.Size; n++)
                    moments[output][n, k] = history.Convolution.Moments[output, n] / growth[k];
            }
        }

        Matrix series = Grown(EntryLayer.AtNodes.Copy()) * Panel.ToSeries;
        for (int output = 0; output < moments.Length; output++)
            moments[output].MultiplyRows(series.Values, Responses[output].Values);
    }

    public override double Complete(TrialWindow window, ReadOnlySpan<double> coefficients)
    {
        var entries = new Matrix(1, Panel.Size);
        EntryLayer.AtNodes.MultiplyRows(coefficients, entries.Values);
        fitted = PanelTree.Density(window.Start, window.End, Grown(entries));
        EntryLayer.SeriesValues.MultiplyRows(fitted.Series!.Values, Entries);
        for (int i = 0; i < Entries.Length; i++)
            Entries[i] /= growth[i];

        Span<double> added = stackalloc double[Panel.Size];
        for (int output = 0; output < moments.Length; output++)
        {
            Responses[output].MultiplyRows(coefficients, added);
            Vectors.AddScaled(1, added, Values.Row(output));
        }
        for (int i = Panel.Size; i < EntryLayer.PointCount; i++)
            Sample(window, i, fitted);
        return Math.Abs(Imbalance(window));
    }

    public override void Accept(TrialWindow window)
    {
        base.Accept(window);
        if (fitted!.Rules.Values.AsSpan().ContainsAnyExcept(0))
            history.Add(fitted);
        foreach (EntryHistory part in growth[^1] == 1 ? [] : histories)
            part.Keep(1 / growth[^1]);
    }

    public override void Enter(double mass)
    {
        base.Enter(mass);
        fresh += mass;
    }

    public override void Keep(double share)
    {
        base.Keep(share);
        fresh *= share;
        foreach (EntryHistory part in histories)
            part.Keep(share);
    }

    /// <summary>Removes the point masses whose fixed delay ends now: perhaps also what has only just come in.</summary>
    public double Depart(double now)
    {
        double mass = 0;
        foreach (EntryHistory part in histories)
            mass += part.Depart(now);
        if (Sojourn.Fixed >= 0 && !TimeMesh.Precedes(now, now + Sojourn.Limit))
            (mass, fresh) = (mass + fresh, 0);
        Probability -= mass;
        return mass;
    }

    /// <summary>Once an instant is over, files what came in at it as one point mass.</summary>
    public void Settle(ExactTime now)
    {
        if (fresh != 0)
            history.AddPointMass(now, fresh);
        fresh = 0;
    }

    private void Sample(TrialWindow window, int point, PanelTree? latest)
    {
        foreach (EntryHistory part in histories)
            part.Convolve(window, point);
        if (latest is not null)
            history.Convolution.Add(latest);
        for (int output = 0; output < Values.Rows; output++)
        {
            double sum = 0;
            foreach (EntryHistory part in histories)
                sum += part.Convolution.Sums[output];
            Values[output, point] = sum / growth[point];
        }
    }

    /// <summary>
    /// What came in, less what the nodes saw leave, less what the state gained. Its probability at both ends is known apart from
    /// the flows, and flows are never negative, so a burst that falls between the points shows here.
    /// </summary>
    private double Imbalance(TrialWindow window)
    {
        double net = 0;
        for (int k = 0; k < Panel.Size; k++)
        {
            double flow = Entries[k] - ((Sojourn.Rate + VaryingRate[k]) * Values[0, k]);
            for (int output = 1; output < Values.Rows; output++)
                flow -= Values[output, k];
            net += Panel.Weights[k] * flow;
        }
        return (window.Length * net) - (Values[0, EntryLayer.PointCount - 1] - Probability);
    }

    private Matrix Grown(Matrix atNodes)
    {
        for (int i = 0; i < atNodes.Values.Length; i++)
            atNodes.Values[i] *= growth[i % Panel.Size];
        return atNodes;
    }

    private static Matrix IntegrationTable()
    {
        var integrals = new Matrix(EntryLayer.PointCount, Panel.Size);
        for (int i = 0; i < integrals.Rows; i++)
        {
            Panel.AddMoments(Panel.Weights, 0, EntryLayer.Points[i], integrals.Row(i));
            Vectors.Scale(EntryLayer.Points[i], integrals.Row(i));
        }
        return Panel.ToSeries * integrals.Transposed();
    }
}
