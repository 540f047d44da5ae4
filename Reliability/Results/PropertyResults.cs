using System.Collections;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Results;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability;

/// <summary>The answers to some PRISM properties, in the order in which they were given. Immutable.</summary>
public sealed class PropertyResults : IReadOnlyList<PropertyResult>
{
    private PropertyResult[] results;

    internal PropertyResults(Model model, PropertyResult[] results) => (Model, this.results) = (model, results);

    /// <summary>The model that they are about.</summary>
    public Model Model { get; }

    /// <summary>The method that solved for the properties about given times.</summary>
    public SolveMethod Method { get; internal init; }

    /// <summary>How those solves ended: the worst of them.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The method's own units of work, over all those solves.</summary>
    public long Iterations { get; internal init; }

    /// <summary>The wall time of the work.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The number of the model's states.</summary>
    public double StateCount { get; internal init; }

    /// <summary>The values of the model's parameters and constants, and those given for the properties' constants.</summary>
    public IReadOnlyDictionary<string, double> Values { get; internal init; } = new Dictionary<string, double>();

    /// <summary>What the user should know of the model and the solves. A refusal is in its own result.</summary>
    public IReadOnlyList<string> Notes => Mention.Plain(MarkedNotes);

    /// <summary>The number of properties.</summary>
    public int Count => results.Length;

    /// <summary>How many chains the method solved.</summary>
    internal int SolveCount { get; init; }

    internal IReadOnlyList<string> MarkedNotes = [];

    /// <inheritdoc/>
    public PropertyResult this[int index] => results[index];

    /// <summary>The first with a name.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public PropertyResult this[string name] => Array.Find(results, result => result.Name == name)
        ?? throw new KeyNotFoundException($"No property is named {Names.Quote(name)}.");

    /// <summary>
    /// The same with each note and refusal reworded, for a program with its own names for the options that they mention.
    /// </summary>
    public PropertyResults Reworded(Func<string, string> reword)
    {
        ArgumentNullException.ThrowIfNull(reword);
        return ResolveMentions(marked => reword(Mention.Plain(marked)));
    }

    internal PropertyResults ResolveMentions(Func<string, string> resolve)
    {
        var copy = (PropertyResults)MemberwiseClone();
        copy.results = Array.ConvertAll(
            results, result => result.MarkedRefusal is string cause ? result with { MarkedRefusal = resolve(cause) } : result);
        copy.MarkedNotes = [.. MarkedNotes.Select(resolve)];
        return copy;
    }

    /// <summary>Writes one JSON object in UTF-8, with every digit, as <c>msspinn solve --properties</c> does.</summary>
    public void WriteJson(Stream stream) =>
        Json.WriteObject(
            stream ?? throw new ArgumentNullException(nameof(stream)), json => PropertyWriting.WriteAlone(json, this));

    /// <summary>Writes a header and a row for each property. It has no notes.</summary>
    public void WriteCsv(TextWriter writer) =>
        PropertyWriting.WriteRows(new CsvWriter(writer ?? throw new ArgumentNullException(nameof(writer))), this);

    /// <inheritdoc/>
    public IEnumerator<PropertyResult> GetEnumerator() => results.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
