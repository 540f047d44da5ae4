using MssPinn.Engine.Features;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>A window of time and the output layer that holds on it: a row for each output, a column for each feature.</summary>
internal sealed record Window(WindowClock Clock, Matrix Outputs)
{
    /// <summary>The start of the phase on which it was fitted, if that was an earlier one.</summary>
    public double? FittedAt { get; init; }
}

/// <summary>A fitted network: one hidden layer, and an output layer for each window of time.</summary>
internal sealed class WindowedNetwork : Trajectory
{
    // Within this much stretch, no feature is much narrower than the piece.
    private const double StretchPerPiece = 2;

    private readonly Instant[] boundaries;

    /// <param name="layer">The hidden layer.</param>
    /// <param name="initial">The outputs at time zero, before any event there.</param>
    /// <param name="windows">They cover the mission, in order.</param>
    /// <param name="horizon">Where the last ends.</param>
    public WindowedNetwork(OrthonormalTanhLayer layer, double[] initial, IReadOnlyList<Window> windows, double horizon)
    {
        (Layer, Initial, Windows) = (layer, initial, windows);
        boundaries = new Instant[windows.Count + 1];
        var mesh = new List<Instant>(windows.Count + 1);
        for (int i = 0; i < windows.Count; i++)
        {
            WindowClock clock = windows[i].Clock;
            mesh.Add(boundaries[i] = clock.First);
            int pieces = (int)Math.Ceiling(clock.Stretch / StretchPerPiece);
            for (int piece = 1; piece < pieces; piece++)
                mesh.Add(clock.TimeAt((double)piece / pieces));
        }
        mesh.Add(boundaries[^1] = horizon);
        Mesh = mesh;
    }

    public readonly OrthonormalTanhLayer Layer;

    public readonly double[] Initial;

    public readonly IReadOnlyList<Window> Windows;

    public override IReadOnlyList<Instant> Mesh { get; }

    public override (double First, double Age, double Until)? CourseAt(Instant time)
    {
        Window window = Windows[TimeMesh.PieceAt(boundaries, time)];
        return (window.FittedAt ?? window.Clock.Origin, time.Origin - window.Clock.Origin, window.Clock.End);
    }

    public override void Evaluate(Instant time, Span<double> outputs)
    {
        if (time.IsStart)
        {
            Initial.CopyTo(outputs);
            return;
        }
        (WindowClock clock, Matrix weights) = Windows[TimeMesh.PieceAt(boundaries, time)];
        ReadOnlySpan<double> features = RecentFeatures.At(Layer, clock, time);
        for (int output = 0; output < weights.Rows; output++)
            outputs[output] = weights[output, 0] + Vectors.Dot(features[1..], weights.Row(output)[1..]);
    }
}
