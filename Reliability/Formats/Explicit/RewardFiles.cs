using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Explicit;

/// <summary>Reads .srew and .trew files. Two with the same number in their file names are one reward structure.</summary>
internal sealed class RewardFiles(
    string stem, RateMatrix rates, double[] selfLoops, ParallelTransitions? parallel, LoadOptions options,
    CancellationToken cancellation)
{
    private readonly List<Structure> structures = [];

    public readonly List<string> Notes = [];

    public void Read(SourceFile file, bool ofTransitions)
    {
        string number = file.Title.Length > stem.Length ? file.Title[stem.Length..] : "1";
        string? name = NameInHeader(file);
        Structure? structure = structures.Find(s => name is not null && s.Name is not null ? s.Name == name : s.Number == number);
        if (structure is null)
            structures.Add(structure = new(number));
        Limits.CheckPerState(structures.Count, "reward structures", rates.StateCount, options.MaxStates, file.Location);
        structure.Name ??= name;
        if ((ofTransitions ? structure.FromTransitions : structure.PerState) is not null)
            throw file.Location.Error($"another file also gives these rewards for {Names.Quote(structure.Name ?? number)}.");
        if (ofTransitions)
            structure.FromTransitions = ReadTransitionRewards(file);
        else
            structure.PerState = ReadStateRewards(file);
    }

    public List<Reward> Build() => structures.ConvertAll(structure =>
        NumberedChain.Reward(
            structure.Name ?? structure.Number, structure.PerState ?? new double[rates.StateCount], structure.FromTransitions));

    private static string? NameInHeader(SourceFile file)
    {
        for (var lines = new LineReader(file); lines.Next(out ReadOnlySpan<byte> line) && line[0] == '#';)
        {
            if (line.StartsWith("# Reward structure"u8) && WordReader.Text(line).Split('"') is [_, { Length: > 0 } name, _])
                return name;
        }
        return null;
    }

    private double[] ReadStateRewards(SourceFile file)
    {
        var rewards = new double[rates.StateCount];
        var seen = new bool[rates.StateCount];
        long? promised = null;
        int count = 0;
        for (var lines = new LineReader(file); lines.Next(out ReadOnlySpan<byte> line);)
        {
            if (line[0] == '#')
                continue;

            // The line of counts looks like any other, except that its first number is not a state's.
            WordReader words = new(line, lines.Location), counts = words;
            if (count == 0 && promised is null && counts.Whole("a state's number") is long first && first >= rewards.Length)
            {
                CheckStateCount(first, lines.Location);
                promised = counts.Whole("the number of rewards");
                continue;
            }
            int state = words.State(rewards.Length);
            if (seen[state])
                throw lines.Location.Error($"state {state} already has a reward.");
            (rewards[state], seen[state]) = (words.Number("the reward"), true);
            words.End();
            count++;
        }
        return promised is null || promised == count
            ? rewards
            : throw file.Location.Error(Invariant($"the file promises {promised:N0} rewards, but holds {count:N0}."));
    }

    private double[] ReadTransitionRewards(SourceFile file)
    {
        var flow = new double[rates.StateCount];

        // A mark for each of the matrix's entries, then one for each state's self-loop.
        var seen = new bool[rates.EntryCount + rates.StateCount];
        var reader = new EntryReader(file, options, cancellation);

        // The rewards so far for the pair of states in hand, if several transitions join them.
        (int From, int To) pair = default;
        List<double> earned = [];
        bool isNoted = false;
        reader.Read(areRates: false, (from, to, reward) =>
        {
            CheckStateCount(reader.StateCount ?? flow.Length, reader.Location);
            int entry = from >= flow.Length ? -1
                : from == to ? (selfLoops[from] > 0 ? rates.EntryCount + from : -1)
                : Array.BinarySearch(rates.Columns, rates.RowStarts[from], rates.RowStarts[from + 1] - rates.RowStarts[from], to);
            if (entry < 0)
                throw reader.Location.Error($"the .tra file has no transition from {from} to {to} to earn this reward.");
            if (pair != (from, to))
                EndPair();
            if (seen[entry] && earned.Count == 0)
                throw reader.Location.Error($"the transition from {from} to {to} already has a reward.");
            (seen[entry], pair) = (true, (from, to));
            if (parallel?.Between(from, to) is null)
                flow[from] += reward * (from == to ? selfLoops[from] : rates.Values[entry]);
            else
                earned.Add(reward);
        });
        EndPair();
        return flow;

        // PRISM leaves out the rewards that are zero, and does not say which action the others are for.
        void EndPair()
        {
            if (earned.Count == 0)
                return;
            List<double> shares = parallel!.Between(pair.From, pair.To)!;
            if (earned.Count != shares.Count && (earned.Count > 1 || !isNoted))
            {
                string counts = $"{shares.Count} transitions from {pair.From} to {pair.To}";
                if (earned.Count > 1)
                    throw file.Location.Error($"{earned.Count} rewards cannot be matched with the {counts}; give one for each.");
                Notes.Add($"{Names.Quote(Path.GetFileName(file.Path)!)} has one reward for the {counts}, so each earns it. "
                    + "If one action alone does, the reward is overstated; solve the model's PRISM file instead.");
                isNoted = true;
            }
            for (int i = 0; i < shares.Count; i++)
                flow[pair.From] += shares[i] * earned[Math.Min(i, earned.Count - 1)];
            earned.Clear();
        }
    }

    private void CheckStateCount(long count, SourceLocation location)
    {
        if (count != rates.StateCount)
            throw location.Error(Invariant($"this file is for {count:N0} states, but the .tra file has {rates.StateCount:N0}."));
    }

    private sealed class Structure(string number)
    {
        public string Number => number;

        public string? Name;

        public double[]? PerState;

        public double[]? FromTransitions;
    }
}
