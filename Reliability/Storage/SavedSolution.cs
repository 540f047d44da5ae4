using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Solving;

namespace MssPinn.Reliability.Storage;

/// <summary>The content of a saved solution: the model, what was asked of it, and the networks that answered.</summary>
/// <param name="model">The model.</param>
/// <param name="options">They name every measure that the solution had, so no default can change what is looked for.</param>
/// <param name="notes">The solution's notes, some of which explain the measures that it lacked.</param>
/// <param name="runs">The solved chains.</param>
internal sealed class SavedSolution(
    Model model, SolveOptions options, IReadOnlyList<string> notes, IReadOnlyDictionary<ChainKey, SavedRun> runs)
{
    /// <summary>Why a measure is absent, where the file does not say: it may be older than the measure.</summary>
    public const string NotHeld = "the saved file does not hold it; if it applies, solve the model again and ask for it";

    private const string ReasonsField = "reasons";

    public readonly Model Model = model;
    public readonly SolveOptions Options = options;
    public readonly IReadOnlyList<string> Notes = notes;
    public readonly IReadOnlyDictionary<ChainKey, SavedRun> Runs = runs;

    public required SavedFile File { get; init; }

    /// <summary>Why the solution lacked a measure or a part of one, by its name.</summary>
    public required IReadOnlyDictionary<string, string> Reasons { get; init; }

    /// <exception cref="InvalidOperationException">The solution is not a network's.</exception>
    public static void Write(string path, Solution solution)
    {
        SolveOptions options = solution.Options;
        if (options.StudyMethod is not null)
            throw new InvalidOperationException("This solution is one point of a parametric solution; save that instead.");
        if (!MethodTraits.Of(solution.Method).HasNetwork)
            throw new InvalidOperationException($"The method {solution.Method} has no network to save.");
        SavedFile.Write(path, SavedKind.Solution, writer =>
        {
            writer.WriteModel(solution.Model);
            writer.Write(solution.MethodName);
            writer.Write(solution.Horizon);
            writer.WriteOptional(options.Tolerance);
            writer.Write(options.Iterations ?? 0);
            writer.Write(options.Seed);
            Measure[] exact =
                Array.FindAll(MeasureNames.All, measure => solution.Has(measure) && solution.SourceOf(measure) == solution);
            writer.WriteList(exact, measure => writer.Write(measure.Name()));
            writer.WriteList(solution.Notes, writer.Write);
            writer.WriteList(solution.Runs, run =>
            {
                writer.WriteKey(run.Problem.Key);
                SavedRun.Write(writer, run);
            });
            OptionalFields.Write(writer, (ReasonsField, field => WriteReasons(field, solution)));
        });
    }

    /// <exception cref="ModelException">The file is not a valid saved solution.</exception>
    public static SavedSolution Read(SavedFile file, CancellationToken cancellation) => file.Read(SavedKind.Solution, reader =>
    {
        Model model = reader.ReadModel(file, cancellation);
        MethodTraits? method = MethodTraits.Named(reader.ReadString());
        SavedValues.Require(method is { HasNetwork: true }, "its method is unknown");
        var options = new SolveOptions
        {
            Method = method!.Method,
            Horizon = reader.ReadDouble(),
            Tolerance = reader.ReadOptional(),
            Iterations = reader.ReadInt32() is > 0 and int iterations ? iterations : null,
            Seed = reader.ReadInt32(),
            Measures = reader.ReadList(() => MeasureNamed(reader.ReadString())) is [_, ..] measures ? measures : null,
        };
        IReadOnlyCollection<Measure> held = options.Measures ?? [];
        string[] notes = SavedNotes.Read(reader, file, nameof(SolveOptions));
        return new SavedSolution(model, options, notes, ReadRuns(reader, file, model, held))
        {
            File = file,
            Reasons = OptionalFields.Read(reader, file).Get(ReasonsField, ReadReasons, []),
        };
    });

    /// <summary>Computes the measures again, with the saved networks in place of a method.</summary>
    /// <exception cref="ModelException">The networks are not those of the model.</exception>
    public Solution Restore(
        IReadOnlyCollection<double>? times, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        var job = new SolveJob(Model, Options with { Times = times }, Replay, progress, cancellation);
        foreach (Measure measure in MeasureNames.All.Except(Options.Measures ?? []))
            job.Context.Measures.PassOver(Reasons.GetValueOrDefault(measure.Name(), NotHeld), measure);
        foreach (MeasurePart part in MeasurePart.All.Where(part => Reasons.ContainsKey(part.FullName)))
            job.Context.Measures.PassOver(Reasons[part.FullName], part);
        job.Context.ReplaysJointChain = Runs.ContainsKey(new(ChainRole.FirstFailure));
        job.Context.ReplaysModules = Runs.Keys.Any(key => key is { Role: ChainRole.FirstFailure, Component: not null });
        Solution solution = job.Run();
        solution.PrependNotes(Notes);
        return solution;

        Trajectory Replay(ChainProblem problem) =>
            Runs.TryGetValue(problem.Key, out SavedRun? run) ? run.Answer(problem, File) : throw File.Lacks(problem.Key);
    }

    public static Measure MeasureNamed(string name)
    {
        int index = Array.FindIndex(MeasureNames.All, measure => measure.Name() == name);
        SavedValues.Require(index >= 0, "it has a measure that only a newer MssPinn knows");
        return MeasureNames.All[index];
    }

    private static Dictionary<ChainKey, SavedRun> ReadRuns(
        BinaryReader reader, SavedFile file, Model model, IEnumerable<Measure> measures)
    {
        var byKey = new Dictionary<ChainKey, SavedRun>();
        if (file.Version > 1)
        {
            foreach ((ChainKey key, SavedRun run) in reader.ReadList(() => (reader.ReadKey(), SavedRun.Read(reader, file))))
                byKey.AddOnce(key, run);
            return byKey;
        }

        SavedRun[] runs = reader.ReadList(() => SavedRun.Read(reader, file));
        foreach ((ChainKey[] keys, SavedRun run) in Version1.KeysOfSolution(model, measures, runs.Length).Zip(runs))
        {
            foreach (ChainKey key in keys)
                byKey.AddOnce(key, run);
        }
        return byKey;
    }

    private static void WriteReasons(BinaryWriter writer, Solution solution)
    {
        var reasons = new List<(string Name, string Reason)>();
        foreach (Measure measure in MeasureNames.All.Where(measure => !solution.Has(measure)))
            reasons.Add((measure.Name(), solution.WhyNot(measure)!));
        foreach (MeasurePart part in MeasurePart.All.Where(part => solution.Has(part.Measure) && !solution.Has(part)))
            reasons.Add((part.FullName, Mention.Plain(solution.MarkedWhyNot(part)!)));
        writer.WriteList(reasons, entry =>
        {
            writer.Write(entry.Name);
            writer.Write(entry.Reason);
        });
    }

    private static Dictionary<string, string> ReadReasons(BinaryReader reader) =>
        reader.ReadList(() => (reader.ReadString(), SavedNotes.Marked(reader.ReadString()))).ToDictionary();
}
