using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Studies.Sampling;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>Draws the points at which one phase's residual is imposed or watched.</summary>
/// <param name="earlier">The phases before it.</param>
/// <param name="frame">Its coordinates.</param>
/// <param name="seed">Chooses the points.</param>
internal sealed class PhasePoints(ChainNetwork earlier, PhaseFrame frame, int seed)
{
    private const int OnEdges = 1024, Inside = 2048;

    public readonly ChainNetwork Earlier = earlier;
    public readonly PhaseFrame Frame = frame;
    public readonly int Seed = seed;

    /// <summary>Points that training does not see. A third lie at the corners of the box, where errors are largest.</summary>
    public ResidualPoints Monitor()
    {
        Matrix edges = BoxPoints.Crowded(OnEdges, Frame.Inputs, BoxPoints.Scramble(Seed, Purpose.Corners));
        for (int i = 0; i < edges.Values.Length; i++)
            edges.Values[i] = i % Frame.Inputs == 0 ? edges.Values[i] : Math.Sign(edges.Values[i]);
        Matrix inside = BoxPoints.Crowded(Inside, Frame.Inputs, BoxPoints.Scramble(Seed, Purpose.Monitoring));
        return new ResidualPoints(Earlier, Frame, Stretch(BoxPoints.Join(edges, inside)));
    }

    /// <param name="count">The number of fresh points.</param>
    /// <param name="round">Each round has its own.</param>
    /// <param name="more">Rows of network inputs to add.</param>
    public ResidualPoints Training(int count, int round = 0, Matrix? more = null)
    {
        Matrix fresh = Stretch(BoxPoints.Crowded(count, Frame.Inputs, BoxPoints.Scramble(Seed, Purpose.Training, round)));
        return new ResidualPoints(Earlier, Frame, more is null ? fresh : BoxPoints.Join(fresh, more));
    }

    private Matrix Stretch(Matrix points)
    {
        for (int i = 0; i < points.Rows; i++)
            points[i, 0] *= Frame.Clock.Reach;
        return points;
    }
}
