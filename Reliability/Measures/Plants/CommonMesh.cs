using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>One mesh on which several trajectories are all smooth. It has every boundary of each.</summary>
internal static class CommonMesh
{
    // A piece takes in at most so many of any trajectory's own. The union of hundreds of meshes would cost hundreds of times
    // more and show nothing new.
    private const int PiecesMerged = 4;

    public static List<Instant> Of(IReadOnlyList<Trajectory> trajectories)
    {
        List<Instant> mesh = [0];
        var next = new int[trajectories.Count];
        foreach (double boundary in Boundaries(trajectories))
        {
            double origin = mesh[^1].Origin, length = boundary - origin;
            for (double elapsed = 0; elapsed < length;)
            {
                double end = length;
                for (int i = 0; i < next.Length; i++)
                    end = Math.Min(end, Reach(trajectories[i].Mesh, ref next[i], new(origin, elapsed)));
                elapsed = TimeMesh.Precedes(end, length) ? end : length;
                mesh.Add(elapsed < length ? new(origin, elapsed) : new(boundary));
            }
        }
        return mesh;
    }

    private static List<double> Boundaries(IReadOnlyList<Trajectory> trajectories)
    {
        List<double> boundaries = [trajectories[0].Mesh[^1].Time];
        foreach (Trajectory trajectory in trajectories)
        {
            IReadOnlyList<Instant> own = trajectory.Mesh;
            for (int i = 1; i < own.Count; i++)
            {
                if (own[i].Origin != own[i - 1].Origin)
                    boundaries.Add(own[i].Origin);
            }
        }
        boundaries.Sort();
        return boundaries;
    }

    /// <summary>How long after its origin a piece from an instant may end, for all that one mesh says.</summary>
    private static double Reach(IReadOnlyList<Instant> own, ref int next, Instant start)
    {
        while (next < own.Count && own[next].Since(start.Origin) <= start.Elapsed)
            next++;
        if (next == own.Count)
            return double.PositiveInfinity;
        double end = own[Math.Min(next + PiecesMerged - 1, own.Count - 1)].Since(start.Origin);

        // Pieces grow fast after a transient, which a much longer one would hide from the quadrature.
        double reach = start.Elapsed + (PiecesMerged * own[next].Since(own[next - 1]));
        return TimeMesh.Precedes(start.Elapsed, reach) ? Math.Min(end, reach) : end;
    }
}
