using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Text;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Explicit;

/// <summary>Reads Storm's DRN format, for CTMCs.</summary>
internal sealed class DrnReader(SourceFile file, LoadOptions options)
{
    // Storm writes six digits by default, so an exit rate and the sum of its parts can differ in the sixth.
    private const double ExitRateTolerance = 1e-4;

    private readonly LineReader lines = new(file);
    private readonly RateMatrixBuilder rates = new();
    private readonly DrnValuations valuations = new(file);
    private readonly Dictionary<string, List<int>> labels = [];
    private readonly List<(string Name, double[] PerState, double[] PerAction)> rewards = [];
    private int stateCount;

    // The state being read.
    private int state = -1;
    private bool hasAction;
    private double leaving;
    private (double Rate, SourceLocation Location)? exit;

    public static Model Read(SourceFile file, LoadOptions options, CancellationToken cancellation)
    {
        SingleChain.RefuseParameters(options, file);
        var reader = new DrnReader(file, options);
        reader.ReadHeader();
        return reader.ReadStates(cancellation).ToModel(file, file, options);
    }

    private bool NextLine(out ReadOnlySpan<byte> line)
    {
        while (lines.Next(out line))
        {
            if (!line.StartsWith("//"u8))
                return true;
            valuations.Read(line, state);
        }
        return false;
    }

    private void ReadHeader()
    {
        string section = "";
        bool isCtmc = false;
        var names = new List<string>();
        while (section != "@model")
        {
            if (!NextLine(out ReadOnlySpan<byte> line))
                throw file.Location.Error("'@model' is missing.");
            var words = new WordReader(line, lines.Location);
            if (line[0] == '@')
                section = WordReader.Text(words.Word());
            if (words.AtEnd)
                continue;
            if (section == "@nr_states")
                stateCount = NumberedChain.CheckStateCount(words.Whole("the number of states"), options, lines.Location);
            else if (section == "@reward_models")
                ReadRewardNames(words, names);
            else
                isCtmc |= ReadSetting(section, WordReader.Text(words.Word()));
        }
        if (!isCtmc || stateCount == 0)
            throw lines.Location.Error($"'{(isCtmc ? "@nr_states" : "@type: CTMC")}' must come before '@model'.");
        names.ForEach(AddReward);
    }

    private void ReadRewardNames(WordReader words, List<string> names)
    {
        while (!words.AtEnd)
        {
            names.Add(WordReader.Text(words.Word()));
            LabelFile.CheckCount(names.Count, lines.Location);
        }
        if (names.Distinct().Count() < names.Count)
            throw lines.Location.Error("two reward models have the same name.");
    }

    /// <returns>Whether it says that the model is a CTMC.</returns>
    private bool ReadSetting(string section, string value) => (section, value.ToUpperInvariant()) switch
    {
        ("@type", "CTMC") => true,
        ("@type", _) => throw lines.Location.Error($"the model type {Names.Quote(value)} is not supported; only a CTMC is."),
        ("@value_type", "DOUBLE" or "RATIONAL" or "EXACT") or ("@nr_choices", _) => false,
        ("@value_type", _) =>
            throw lines.Location.Error($"the value type {Names.Quote(value)} is not supported; only numbers are."),
        ("@parameters" or "@placeholders", _) => throw lines.Location.Error(
            $"a parametric model, with {section}, is not supported; export it with values, or use its PRISM file."),
        ("", _) => throw lines.Location.Error($"expected '@type: CTMC', not {Names.Quote(value)}."),
        _ => throw lines.Location.Error(Names.Unknown(
            "section",
            section,
            ["@type", "@value_type", "@parameters", "@reward_models", "@nr_states", "@nr_choices", "@model"])),
    };

    private void AddReward(string name)
    {
        Limits.CheckPerState(rewards.Count + 1, "reward models", stateCount, options.MaxStates, lines.Location);
        rewards.Add((name, new double[stateCount], new double[stateCount]));
    }

    private NumberedChain ReadStates(CancellationToken cancellation)
    {
        while (NextLine(out ReadOnlySpan<byte> line))
        {
            cancellation.ThrowIfCancellationRequested();
            WordReader words = new(line, lines.Location), afterKeyword = words;
            ReadOnlySpan<byte> keyword = afterKeyword.Word();
            if (keyword.SequenceEqual("state"u8))
                ReadState(afterKeyword);
            else if (state < 0)
                throw lines.Location.Error("expected 'state 0'.");
            else if (keyword.SequenceEqual("action"u8))
                ReadAction(afterKeyword);
            else
                ReadTransition(words);
        }
        EndState();
        if (state + 1 < stateCount)
            throw file.Location.Error(Invariant($"the file promises {stateCount:N0} states, but holds {state + 1:N0}."));
        return new(rates.Build(stateCount), labels, rewards.ConvertAll(reward => NumberedChain.Reward(
            reward.Name, reward.PerState, reward.PerAction.AsSpan().ContainsAnyExcept(0) ? reward.PerAction : null)))
        {
            Variables = valuations.Build(stateCount),
        };
    }

    private void ReadState(WordReader words)
    {
        EndState();
        if (words.State(stateCount) != ++state)
            throw lines.Location.Error($"expected state {state}: the states come in order.");
        (hasAction, leaving, exit) = (false, 0, null);
        while (!words.AtEnd)
        {
            if (words.Accept('!'))
                exit = (words.Rate(), lines.Location);
            else if (words.Rest[0] == '[')
                ReadRewards(words.Enclosed((byte)']'), ofAction: false);
            else
                AddLabel(WordReader.Text(words.Word()));
        }
    }

    private void AddLabel(string label)
    {
        if (!labels.TryGetValue(label, out List<int>? states))
            labels[label] = states = [];
        LabelFile.Add(states, state);
        LabelFile.CheckCount(labels.Count, lines.Location);
    }

    private void ReadAction(WordReader words)
    {
        if (hasAction)
            throw lines.Location.Error($"state {state} has a second action; a choice between actions is not supported.");
        hasAction = true;
        while (!words.AtEnd && words.Rest[0] != '[')
            words.Word();
        if (!words.AtEnd)
            ReadRewards(words.Enclosed((byte)']'), ofAction: true);
    }

    private void ReadRewards(ReadOnlySpan<byte> list, bool ofAction)
    {
        int count = 0;
        for (var words = new WordReader(list, lines.Location); !words.AtEnd; count++)
        {
            // A reward model without a name leaves no trace in the header, so it goes by its position.
            if (count == rewards.Count && state == 0 && !ofAction)
                AddReward(rewards.Count == 0 ? "1" : throw UnmatchedRewards());
            double reward = count < rewards.Count ? words.Number("the reward") : throw UnmatchedRewards();
            (ofAction ? rewards[count].PerAction : rewards[count].PerState)[state] = reward;
        }
        if (count < rewards.Count)
            throw UnmatchedRewards();
    }

    private ModelException UnmatchedRewards() => lines.Location.Error(
        $"expected one reward for each of the {rewards.Count} names in '@reward_models'.");

    private void ReadTransition(WordReader words)
    {
        int target = words.State(stateCount);
        if (words.Rest.Contains((byte)','))
            throw lines.Location.Error("this line holds a comma; numbers take a decimal point, and intervals are not supported.");
        double rate = words.Rate();
        words.End();
        rates.Add(state, target, rate);
        leaving += rate;
        NumberedChain.CheckTransitionCount(rates.Count, options, lines.Location);
    }

    // An action's reward is earned by every transition out of the state, self-loops included.
    private void EndState()
    {
        if (exit is (double rate, SourceLocation location) && Math.Abs(rate - leaving) > ExitRateTolerance * rate)
            throw location.Error(Invariant($"state {state} has the exit rate {rate}, but its transitions sum to {leaving:G8}."));
        for (int i = 0; state >= 0 && i < rewards.Count; i++)
            rewards[i].PerAction[state] *= leaving;
    }
}
