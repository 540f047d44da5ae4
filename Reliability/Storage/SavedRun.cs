using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Solving.Running;

namespace MssPinn.Reliability.Storage;

/// <summary>The saved solve of one chain: the chain's mark, how the solve went, and its networks.</summary>
internal sealed record SavedRun(IChainMark Mark, RunSummary Summary, ISavedNetwork Network)
{
    private const string BeforeTrainingField = "boundBeforeTraining", RelativeBoundField = "relativeBound";

    // Files hold the place in this list, so it never changes.
    private static readonly SolveStatus[] Statuses = [SolveStatus.Converged, SolveStatus.NotConverged, SolveStatus.Completed];

    public static void Write(BinaryWriter writer, ChainRun run)
    {
        NetworkForm form = NetworkForm.Of(run.Trajectory);
        ChainMark.Of(run.Problem.Chain, run.Problem.Horizon).Write(writer);
        WriteSummary(writer, run.Trajectory.Summary);
        writer.Write(form.Number);
        form.Write(writer, run.Trajectory, run.Problem);
        OptionalFields.Write(writer, [.. FieldsOf(run.Trajectory.Summary)]);
    }

    public static SavedRun Read(BinaryReader reader, SavedFile file)
    {
        IChainMark mark = file.Version == 1 ? Version1.ReadMark(reader) : ChainMark.Read(reader);
        var run = new SavedRun(mark, ReadSummary(reader), NetworkForm.Numbered(reader.ReadByte()).Read(reader));
        var fields = OptionalFields.Read(reader, file);
        return run with
        {
            Summary = run.Summary with
            {
                BoundBeforeTraining = fields.Get(BeforeTrainingField, SavedValues.ReadOptional, null),
                RelativeBound = fields.Get<RelativeBound?>(RelativeBoundField, ReadRelativeBound, null),
            },
        };
    }

    /// <summary>The saved answer to a problem.</summary>
    /// <exception cref="ModelException">This is the solve of another chain or mission, or it lacks an output.</exception>
    public Trajectory Answer(ChainProblem problem, SavedFile file)
    {
        if (Mark.Difference(problem.Chain, problem.Horizon) is string difference)
            throw file.Differs(problem.Key, difference);
        Trajectory trajectory = Network.Restore(problem, Summary) ?? throw file.Differs(problem.Key, "outputs");
        return trajectory.Mesh[^1].Time == problem.Horizon ? trajectory : throw file.Differs(problem.Key, "horizon");
    }

    private static IEnumerable<(string, Action<BinaryWriter>)> FieldsOf(RunSummary summary)
    {
        if (summary.BoundBeforeTraining is double before)
            yield return (BeforeTrainingField, writer => writer.Write(before));
        if (summary.RelativeBound is { } relative)
        {
            yield return (RelativeBoundField, writer => writer.WriteList(relative.Lines, line =>
            {
                writer.Write(line.Share);
                writer.Write(line.Floor);
            }));
        }
    }

    private static RelativeBound ReadRelativeBound(BinaryReader reader) =>
        new(reader.ReadList(() => (reader.ReadDouble(), reader.ReadDouble())));

    private static void WriteSummary(BinaryWriter writer, RunSummary summary)
    {
        writer.Write((byte)Array.IndexOf(Statuses, summary.Status));
        writer.WriteOptional(summary.ErrorBound);
        writer.Write(summary.Iterations);
        writer.Write(summary.Backend);
        writer.WriteList(Mention.Plain(summary.Notes), writer.Write);
        writer.WriteList(summary.Losses, curve =>
        {
            writer.Write(curve.Task);
            writer.WriteList(curve.Points, point =>
            {
                writer.Write(point.Iteration);
                writer.Write(point.Loss);
            });
        });
    }

    private static RunSummary ReadSummary(BinaryReader reader) => new()
    {
        Status = reader.ReadByte() is byte status && status < Statuses.Length
            ? Statuses[status]
            : throw new InvalidDataException("a status is unknown."),
        ErrorBound = reader.ReadOptional(),
        Iterations = reader.ReadInt64(),
        Backend = reader.ReadString(),
        Notes = reader.ReadList(() => SavedNotes.Marked(reader.ReadString())),
        Losses = reader.ReadList(
            () => new LossCurve(reader.ReadString(), reader.ReadList(() => (reader.ReadInt64(), reader.ReadDouble())))),
    };
}
