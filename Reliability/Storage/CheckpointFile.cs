using System.Diagnostics;
using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Sampling;
using MssPinn.Engine.Training;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Reliability.Storage;

/// <summary>
/// Keeps the state of training runs in a file, each under a fingerprint of its tape and settings. One command may train
/// many networks; when it is run again, those that are done cost nothing and the one that was cut off carries on.
/// </summary>
internal sealed class CheckpointFile(string path) : ICheckpointStore
{
    public readonly string Path = path;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    public static CheckpointFile? At(string? path) => path is null ? null : new CheckpointFile(path);

    public Checkpoints Open(Tape tape, TrainingOptions options)
    {
        (ulong fingerprint, int iterations) = (Fingerprint(tape, options), options.Iterations);
        List<(ulong Fingerprint, TrainingState State)> runs = new FileInfo(Path) is { Exists: true, Length: > 0 }
            ? [.. SavedFile.Open(Path).Read(SavedKind.Checkpoint, reader => reader.ReadList(() => ReadRun(reader, iterations)))]
            : [];
        var sinceSave = Stopwatch.StartNew();
        return new Checkpoints
        {
            Resume = runs.Find(run => run.Fingerprint == fingerprint).State,
            IsDue = _ => sinceSave.Elapsed >= Interval,
            Save = state =>
            {
                runs.RemoveAll(run => run.Fingerprint == fingerprint);
                runs.Add((fingerprint, state));
                SavedFile.Write(Path, SavedKind.Checkpoint, writer => writer.WriteList(runs, run => WriteRun(writer, run)));
                sinceSave.Restart();
            },
        };
    }

    private static void WriteRun(BinaryWriter writer, (ulong Fingerprint, TrainingState State) run)
    {
        TrainingState state = run.State;
        writer.Write(run.Fingerprint);
        writer.Write(state.Iteration);
        writer.WriteNumbers(state.Weights);
        writer.WriteNumbers(state.Mean);
        writer.WriteNumbers(state.RootMeanSquare);
        writer.WriteNumbers(state.BestWeights);
        writer.Write(state.BestLoss);
        writer.WriteList(state.History, report =>
        {
            writer.Write(report.Iteration);
            writer.WriteNumbers([.. report.Losses]);
        });
    }

    private static (ulong, TrainingState) ReadRun(BinaryReader reader, int iterations) => (reader.ReadUInt64(), new TrainingState
    {
        Iteration = reader.ReadInt32(),
        Weights = reader.ReadNumbers(),
        Mean = reader.ReadNumbers(),
        RootMeanSquare = reader.ReadNumbers(),
        BestWeights = reader.ReadNumbers(),
        BestLoss = reader.ReadDouble(),
        History = reader.ReadList(() => new TrainingProgress(reader.ReadInt32(), iterations, reader.ReadNumbers())),
    });

    /// <summary>
    /// A hash of the problem and of the settings, but not of the backend or threads, so that a run can move to another machine.
    /// </summary>
    private static ulong Fingerprint(Tape tape, TrainingOptions options)
    {
        ulong hash = 0;
        Fold(options.Iterations, options.Seed, (int)options.Aggregation, (int)options.Precision, options.ReportInterval);
        Fold(options.Beta1, options.Beta2, options.Epsilon, options.LearningRate.At(0, 1), options.LearningRate.At(1, 1));
        Fold([.. options.InitialWeights ?? [], .. options.TaskWeights ?? []]);
        foreach (Node node in tape.Nodes)
        {
            Fold((int)node.Operation, node.Points, node.Width, node.Left?.Index ?? -1, node.Right?.Index ?? -1);
            Fold(node.Values);
            Fold(node.Tangents);
            foreach (SparseEntry entry in node.Entries)
                Fold(entry.Term, entry.Row, entry.Column, entry.Value);
        }
        foreach (LossTask task in tape.Tasks)
            Fold(task.Residual.Index, task.FirstColumn, task.Columns, task.Scale);
        return hash;

        void Fold(params ReadOnlySpan<double> numbers)
        {
            foreach (double number in numbers)
                hash = SeededRandom.Hash(hash, BitConverter.DoubleToInt64Bits(number));
        }
    }
}
