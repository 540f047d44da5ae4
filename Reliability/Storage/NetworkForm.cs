using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.GaussNewton;
using MssPinn.Reliability.Methods.Renewal;
using MssPinn.Reliability.Methods.Training;

namespace MssPinn.Reliability.Storage;

/// <summary>The networks of one chain, as read from a file.</summary>
internal interface ISavedNetwork
{
    /// <summary>Their answer to a problem on their own chain, or null if they cannot give its outputs.</summary>
    Trajectory? Restore(ChainProblem problem, RunSummary summary);
}

/// <summary>How one kind of trajectory is saved.</summary>
/// <param name="number">Stands for it in files, so it never changes.</param>
/// <param name="kind">The type of the trajectory.</param>
/// <param name="write">Writes a trajectory of this kind, given the problem that it answers.</param>
/// <param name="read">The inverse.</param>
internal sealed class NetworkForm(
    byte number, Type kind, Action<BinaryWriter, Trajectory, ChainProblem> write, Func<BinaryReader, ISavedNetwork> read)
{
    public readonly byte Number = number;
    public readonly Type Kind = kind;
    public readonly Action<BinaryWriter, Trajectory, ChainProblem> Write = write;
    public readonly Func<BinaryReader, ISavedNetwork> Read = read;

    private static readonly NetworkForm[] All =
    [
        Row<NetworkTrajectory>(1, SavedPhases.Write, reader => new SavedPhases(reader, isScaled: false)),
        Row<ScaledTrajectory>(5, SavedPhases.Write, reader => new SavedPhases(reader, isScaled: true)),
        Row<RenewalNetwork>(3, SavedRenewal.Write, reader => new SavedRenewal(reader)),
        Row<WindowedNetwork>(4, SavedWindows.Write, reader => new SavedWindows(reader, hasOrigins: true)),

        // Only read, since the row above comes first.
        Row<WindowedNetwork>(2, SavedWindows.Write, reader => new SavedWindows(reader, hasOrigins: false)),
    ];

    /// <exception cref="InvalidOperationException">The trajectory is not a network's.</exception>
    public static NetworkForm Of(Trajectory trajectory) => Array.Find(All, form => form.Kind == trajectory.GetType())
        ?? throw new InvalidOperationException("A chain of this solution has no network to save.");

    public static NetworkForm Numbered(byte number) => Array.Find(All, form => form.Number == number)
        ?? throw new InvalidDataException("it has a form of network that only a newer MssPinn knows.");

    private static NetworkForm Row<T>(
        byte number, Action<BinaryWriter, T, ChainProblem> write, Func<BinaryReader, ISavedNetwork> read)
        where T : Trajectory =>
        new(number, typeof(T), (writer, trajectory, problem) => write(writer, (T)trajectory, problem), read);
}
