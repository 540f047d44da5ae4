using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Conditions;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Explicit;

/// <summary>A chain as PRISM and Storm export it: numbered states with labels, one of which marks the start.</summary>
internal sealed class NumberedChain(RateMatrix rates, Dictionary<string, List<int>> labels, IReadOnlyList<Reward> rewards)
{
    public readonly RateMatrix Rates = rates;
    public readonly Dictionary<string, List<int>> Labels = labels;
    public readonly IReadOnlyList<Reward> Rewards = rewards;

    /// <summary>Null where the states have only their numbers.</summary>
    public IReadOnlyList<string>? StateNames { get; init; }

    /// <summary>Null where the files give no variables.</summary>
    public StateValues? Variables { get; init; }

    public List<string> Notes { get; init; } = [];

    public static Reward Reward(string name, double[] perState, double[]? fromTransitions) =>
        new(name, perState, fromTransitions is null ? [] : [new(Rate.One, fromTransitions)]);

    public static int CheckStateCount(long count, LoadOptions options, SourceLocation location) =>
        count > options.MaxStates ? throw Limits.TooManyStates(location, options.MaxStates)
        : count == 0 ? throw location.Error("the model has no states.")
        : (int)count;

    public static void CheckTransitionCount(long count, LoadOptions options, SourceLocation location)
    {
        long most = Limits.ChainBytes(options.MaxStates) / Limits.TransitionBytes;
        if (count > most)
            throw Limits.Exceeded(location, Invariant($"the model has more than {most:N0} transitions"));
    }

    /// <param name="file">The model's own file.</param>
    /// <param name="labelFile">The one that gave the labels.</param>
    /// <param name="options">The up states, and any other start.</param>
    public Model ToModel(SourceFile file, SourceFile labelFile, LoadOptions options)
    {
        IReadOnlyList<string> names = StateNames ?? SingleChain.NumberedNames(Rates.StateCount);
        var conditions = new StateConditions(names) { Labels = Labels, Variables = Variables, IsNumbered = true };
        var selection = new StateSelection(conditions, options, file.Location);
        List<string> notes = [.. Notes];
        var chain = new Component
        {
            Name = file.Title,
            StateNames = names,
            Performance = selection.Performance(),
            Initial = selection.Initial() ?? StateSelection.PointMass(LabelledStart(labelFile, notes), names.Count),
            Terms = [new(Rate.One, Rates)],
            Rewards = Rewards,
        };
        SingleChain.NoteLabels(Labels.Keys, options, notes);
        Model model = SingleChain.ToModel(chain, file, notes);
        model.StateScope = conditions;
        return model;
    }

    private int LabelledStart(SourceFile labelFile, List<string> notes)
    {
        List<int> states = Labels.GetValueOrDefault("init") ?? [];
        if (states.Count > 1)
        {
            throw labelFile.Location.Error(Invariant(
                $"several initial states are not supported; {states[0]} and {states[1]} are 'init'. ")
                + $"Name one with {Mention.Initial}.");
        }
        if (states.Count == 0 && SingleChain.NeverLeavesFirstState(Rates))
            throw labelFile.Location.Error(
                $"no state is labelled 'init', and state 0 is never left; name one with {Mention.Initial}.");
        if (states.Count == 0)
            notes.Add($"No state is labelled 'init', so the chain starts in state 0; {Mention.Initial} names another.");
        return states.FirstOrDefault();
    }
}
