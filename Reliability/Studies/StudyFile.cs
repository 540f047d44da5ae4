using MssPinn.Engine;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Methods.Training;
using MssPinn.Reliability.Storage;
using MssPinn.Reliability.Studies.Networks;
using MssPinn.Reliability.Studies.Queries;
using MssPinn.Reliability.Studies.Scope;
using static MssPinn.Reliability.Storage.SavedValues;

namespace MssPinn.Reliability.Studies;

/// <summary>The content of a saved study: the model, the networks with their coordinates, and their measured error.</summary>
internal static class StudyFile
{
    private const double GoldenRatio = 1.618033988749895;

    public static void Write(string path, ParametricSolution solution) => SavedFile.Write(path, SavedKind.Study, writer =>
    {
        StudyOptions options = solution.Scope.Options;
        writer.WriteModel(solution.Model);
        writer.Write(options.TrainingName);
        writer.Write(solution.Horizon);
        writer.WriteOptional(options.Tolerance);
        writer.Write(options.Seed);
        writer.WriteList(solution.Measures, measure => writer.Write(measure.Name()));
        writer.WriteNumbers(solution.Validation.Times);
        writer.WriteList(Mention.Plain(solution.Scope.Notes), writer.Write);
        writer.WriteNumbers(Limits(solution.Scope));
        writer.WriteList(solution.Networks.Chains, network => WriteChain(writer, network, solution.Horizon));
        writer.Write(solution.Validation.Points);
        writer.Write(solution.Validation.MaxError);
        writer.Write(solution.Validation.RelativeError);
        writer.Write(solution.Iterations);
        OptionalFields.Write(writer);
    });

    /// <exception cref="ModelException">The file is not a valid saved study.</exception>
    public static ParametricSolution Read(SavedFile file) => file.Read(SavedKind.Study, reader =>
    {
        Model model = reader.ReadModel(file, CancellationToken.None);
        string word = reader.ReadString();
        var method = new StudyOptions { Method = MethodTraits.Named(word)?.Method };
        Require(method.TrainsNetworks && method.TrainingName == word, "its method is unknown");
        var scope = new StudyScope(model, method with
        {
            Horizon = reader.ReadDouble(),
            Tolerance = reader.ReadOptional(),
            Seed = reader.ReadInt32(),
            Measures = reader.ReadList(() => SavedSolution.MeasureNamed(reader.ReadString())),
            Times = reader.ReadNumbers(),
        });
        NetworkPlan plan = NetworkPlan.For(scope, CancellationToken.None);
        scope.Selection.PassOver(SavedSolution.NotHeld, [.. MeasureNames.All.Except(plan.Measures)]);

        // The saved notes say why measures were left out. Those on the model itself may be newer than the file.
        scope.Notes.Clear();
        string[] saved = SavedNotes.Read(reader, file, nameof(StudyOptions));
        scope.Notes.AddRange(saved.Union(ModelDoubts.Notes(model, scope.Horizon)));

        // A limit that is computed may differ in its last bit between one machine and another.
        double[] limits = reader.ReadNumbers(), own = Limits(scope);
        Require(
            limits.Length == own.Length
                && limits.Zip(own).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * Math.Abs(pair.First)),
            "its ranges are not those of its model");
        var networks = new TrainedNetworks(plan, ReadChains(reader, file, plan));
        var validation = new Validation
        {
            Points = reader.ReadInt32(),
            MaxError = reader.ReadDouble(),
            RelativeError = reader.ReadDouble(),
            Times = scope.Times,
        };
        long iterations = reader.ReadInt64();
        _ = OptionalFields.Read(reader, file);
        return new ParametricSolution(networks, validation) { Iterations = iterations };
    });

    private static double[] Limits(StudyScope scope) => [.. scope.Box.SelectMany(range => (double[])[range.Min, range.Max])];

    /// <summary>
    /// The chain at the point of the box where it is marked. Multiples of the golden ratio give each parameter an input of its
    /// own, so that it shows when two of them change places.
    /// </summary>
    private static Chain AtMarkedPoint(UncertainChain chain) =>
        chain.At(Array.ConvertAll(chain.Inputs, place => (2 * ((place + 1) * GoldenRatio % 1)) - 1));

    private static void WriteChain(BinaryWriter writer, ChainNetwork network, double horizon)
    {
        writer.WriteKey(network.Chain.Key);
        ChainMark.Of(AtMarkedPoint(network.Chain), horizon).Write(writer);
        writer.WriteList(network.Phases, phase => WritePhase(writer, phase));
        OptionalFields.Write(writer);
    }

    private static void WritePhase(BinaryWriter writer, SolvedPhase phase)
    {
        (NetworkClock clock, _, int anchor, int[] states, Matrix scales) = phase.Frame;
        writer.WriteClock(clock);
        writer.Write(anchor);
        writer.WriteList(states, writer.Write);
        writer.WriteNumbers(scales.Values);
        if (phase.Network is not null)
            writer.WriteNetwork(phase.Network);
    }

    /// <returns>In the plan's order, whatever the file's.</returns>
    private static ChainNetwork[] ReadChains(BinaryReader reader, SavedFile file, NetworkPlan plan)
    {
        int count = reader.ReadInt32();
        List<ChainKey[]>? oldKeys = file.Version == 1 ? Version1.KeysOfStudy(plan.Plant.Model, count) : null;
        var byKey = new Dictionary<ChainKey, ChainNetwork>();
        for (int i = 0; i < count; i++)
        {
            ChainKey key = oldKeys?[i][0] ?? reader.ReadKey();
            UncertainChain chain = plan.Find(key) ?? throw file.HasStray(key);
            if (file.Version > 1 && ChainMark.Read(reader).Difference(AtMarkedPoint(chain), plan.Scope.Horizon) is string part)
                throw file.Differs(key, part);
            if (reader.ReadInt32() != chain.Phases.Count)
                throw file.Differs(key, "phases");
            SolvedPhase[] phases = [.. chain.Phases.Select(phase => ReadPhase(reader, file, chain, phase))];
            byKey.AddOnce(chain.Key, new ChainNetwork(chain, phases));
            _ = OptionalFields.Read(reader, file);
        }
        return [.. plan.Chains.Select(chain => byKey.GetValueOrDefault(chain.Key) ?? throw file.Lacks(chain.Key))];
    }

    private static SolvedPhase ReadPhase(BinaryReader reader, SavedFile file, UncertainChain chain, Phase phase)
    {
        (NetworkClock clock, int anchor, int[] states) =
            (reader.ReadClock(), reader.ReadInt32(), reader.ReadList(reader.ReadInt32));
        bool spansPhase = Math.Abs(clock.Start - phase.Start) + Math.Abs(clock.End - phase.End) <= 1e-9 * phase.End;
        if (!spansPhase)
            throw file.Differs(chain.Key, "phases");
        Require(clock is { Compression: > 0, Power: > 0, Reach: > 0 }, "a clock is out of range");
        Require(
            states.Length < chain.StateCount && states.Append(anchor).All(state => state >= 0 && state < chain.StateCount),
            "a state is unknown");

        int inputs = chain.Inputs.Length + 1;
        var frame = new PhaseFrame(clock, inputs, anchor, states, new Matrix(states.Length, PhaseFrame.TermCount(inputs)));
        double[] scales = reader.ReadNumbers();
        Network? network = states.Length == 0 ? null : reader.ReadNetwork();
        Require(
            scales.Length == frame.Scales.Values.Length
                && (network is null || (network.Shape.Inputs, network.Shape.Outputs) == (frame.Inputs, states.Length)),
            "a network does not fit its chain");
        scales.CopyTo(frame.Scales.Values, 0);
        return new SolvedPhase(frame, network);
    }
}
