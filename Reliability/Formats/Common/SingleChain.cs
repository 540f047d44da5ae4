using System.Globalization;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Formats.Common;

/// <summary>What is common to the formats that describe one chain, and leave up and down to the load options.</summary>
internal static class SingleChain
{
    /// <summary>How far a sum of probabilities may be from 1. It admits a third that was written to ten digits.</summary>
    public const double SumTolerance = 1e-9;

    public static IReadOnlyList<string> NumberedNames(int stateCount) =>
        new LazyList<string>(stateCount, state => state.ToString(CultureInfo.InvariantCulture));

    public static Model ToModel(
        Component chain, SourceFile file, List<string> notes, IReadOnlyList<Parameter>? parameters = null,
        IReadOnlyList<(string, Expression)>? constants = null) =>
        new()
        {
            Name = chain.Name,
            Demand = chain.Performance is null ? null : 1,
            Parameters = parameters ?? [],
            Constants = constants ?? [],
            Components = [chain],
            Location = file.Location,
            Notes = notes,
        };

    /// <summary>Shows a user who has not said which states are up what there is to choose from.</summary>
    public static void NoteLabels(IEnumerable<string> labels, LoadOptions options, List<string> notes)
    {
        string[] own = [.. labels.Where(label => label is not ("init" or "deadlock"))];
        if ((options.Up ?? options.Down) is null && own.Length > 0 && options.NamesUsedElsewhere.Count == 0)
            notes.Add($"The labels that {Mention.Up} or {Mention.Down} can name are {Names.List(own)}.");
    }

    /// <summary>For the formats that hold nothing but numbers.</summary>
    public static void RefuseParameters(LoadOptions options, SourceFile file)
    {
        if (options.NamesForModel.Concat(options.Ranges.Keys).FirstOrDefault() is string name)
            throw file.Location.Error($"cannot set {Names.Quote(name)}: this format holds plain numbers, and has no parameters.");
    }

    /// <summary>Starting there by default would ignore every rate in the file.</summary>
    public static bool NeverLeavesFirstState(RateMatrix rates) => rates.RowStarts[1] == 0 && rates.EntryCount > 0;

    /// <summary>Whether a chain's numbers look like the probabilities of steps rather than rates.</summary>
    /// <param name="sums">What leaves each state, self-loops included.</param>
    /// <param name="hasFraction">Whether any number lies strictly between 0 and 1. A ring of unit rates has none.</param>
    public static bool LooksLikeProbabilities(IEnumerable<double> sums, bool hasFraction) =>
        hasFraction && sums.All(sum => Math.Abs(sum - 1) <= 1e-5);
}
