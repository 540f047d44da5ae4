using System.Numerics.Tensors;
using MssPinn.Engine;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>The distribution during one phase, as a smooth function of a clock's input.</summary>
internal abstract record PhaseCurve(NetworkClock Clock)
{
    public virtual double[] At(Instant time) => AtInput(Clock.InputAt(time));

    public abstract double[] AtInput(double input);

    /// <summary>Writes a row of probabilities for each input, and a row of their derivatives by it.</summary>
    public abstract void Evaluate(double[] inputs, double[] values, double[] slopes);
}

/// <summary>The network that gives the distribution during one phase. Without a scale, that is its output.</summary>
internal sealed record PhaseNetwork(NetworkClock Clock, Network Network, StateScale? Scale = null) : PhaseCurve(Clock)
{
    /// <summary>
    /// Past its end a scale levels off, whatever the chain does. So there each probability carries on from the network's last
    /// value and slope: as an exponential if it is falling, and as a power of time if it is rising.
    /// </summary>
    public override double[] At(Instant time)
    {
        if (Scale is null || !TimeMesh.Precedes(Clock.End, time.Time))
            return base.At(time);
        double[] p = new double[Network.Shape.Outputs], slopes = new double[p.Length];
        Evaluate([Clock.Reach], p, slopes);
        double inputPerEnd = Clock.End / Clock.TimeAt(Clock.Reach).Slope, ratio = time.Time / Clock.End;
        for (int state = 0; state < p.Length; state++)
        {
            double power = p[state] > 0 ? inputPerEnd * slopes[state] / p[state] : 0;
            p[state] = Math.Log(p[state]) + (power * (power < 0 ? ratio - 1 : Math.Log(ratio)));
        }
        TensorPrimitives.Subtract(p, TensorPrimitives.Max<double>(p), p);
        TensorPrimitives.SoftMax<double>(p, p);
        return p;
    }

    public override double[] AtInput(double input)
    {
        double[] p = Network.Evaluate(input);
        ApplyScale(input, p, new double[p.Length]);
        return p;
    }

    public override void Evaluate(double[] inputs, double[] values, double[] slopes)
    {
        Network.Evaluate(inputs, Array.ConvertAll(inputs, _ => 1.0), values, slopes);
        for (int i = 0, states = Network.Shape.Outputs; i < inputs.Length; i++)
            ApplyScale(inputs[i], values.AsSpan(i * states, states), slopes.AsSpan(i * states, states));
    }

    private void ApplyScale(double input, Span<double> values, Span<double> slopes)
    {
        if (Scale?.At(Clock, input) is not { } sizes)
            return;
        Dual<double> total = 0;
        for (int state = 0; state < sizes.Length; state++)
            total += sizes[state] *= new Dual<double>(values[state], slopes[state]);
        for (int state = 0; state < sizes.Length; state++)
            (values[state], slopes[state]) = sizes[state] / total;
    }
}

/// <summary>The outputs of trained networks, one for each phase, evaluated in double precision.</summary>
internal class NetworkTrajectory(IReadOnlyList<PhaseCurve> phases, double[] initial, Readout readout) : Trajectory
{
    private const int PiecesPerPhase = 16;

    private readonly Instant[] boundaries = [0, .. phases.Select(phase => new Instant(phase.Clock.End))];

    public IReadOnlyList<PhaseCurve> Phases => phases;

    public override IReadOnlyList<Instant> Mesh { get; } = BuildMesh(phases);

    public override bool Extrapolates => true;

    public static NetworkTrajectory Of(IReadOnlyList<PhaseNetwork> networks, ChainProblem problem, RunSummary summary) =>
        networks is [{ Scale: not null }, ..]
            ? new ScaledTrajectory(networks, problem.Chain.Initial, problem.Readout) { Summary = summary }
            : new NetworkTrajectory(networks, problem.Chain.Initial, problem.Readout) { Summary = summary };

    public override void Evaluate(Instant time, Span<double> outputs) =>
        readout.Apply(time.IsStart ? initial : phases[TimeMesh.PieceAt(boundaries, time)].At(time), outputs);

    private static List<Instant> BuildMesh(IReadOnlyList<PhaseCurve> phases)
    {
        List<Instant> mesh = [0];
        foreach (NetworkClock clock in phases.Select(phase => phase.Clock))
        {
            for (int i = 1; i < PiecesPerPhase; i++)
            {
                Instant time = clock.TimeAt(clock.Reach * (2.0 * i / PiecesPerPhase - 1)).Time;
                if (time.Since(mesh[^1]) > 0 && time.Since(clock.End) < 0)
                    mesh.Add(time);
            }
            mesh.Add(clock.End);
        }
        return mesh;
    }
}

/// <summary>One whose networks have scales. It is saved in a form of its own.</summary>
internal sealed class ScaledTrajectory(IReadOnlyList<PhaseCurve> phases, double[] initial, Readout readout)
    : NetworkTrajectory(phases, initial, readout);
