using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Trees;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Galileo;

/// <summary>A statement such as <c>"Pump" lambda=0.5 dorm=0.1</c>.</summary>
internal sealed class EventStatement
{
    private const int MostPhases = 1_000;

    private static readonly string[] Keys = ["lambda", "prob", "phases", "dorm", "repair", "cov", "res", "repl"];

    private readonly Word name;

    public EventStatement(Word[] words, Formulas formulas)
    {
        name = words[0];
        for (int key = 1, end; key < words.Length; key = end)
        {
            end = key + 2;
            while (end < words.Length && !StartsAttribute(words, end))
                end++;
            Add(words[key], words[(key + 2)..end], words[key + 1], formulas);
        }
        if ((this["lambda"] is null) == (this["prob"] is null))
            throw name.Location.Error($"{What} needs either 'lambda' or 'prob'"
                + (this["prob"] is null ? "." : ", and has both."));
        if (this["phases"] is Quantity phases
            && (this["lambda"] is null || phases.Value is not (>= 1 and <= MostPhases) || phases.Value % 1 != 0))
            throw phases.Refusal(Invariant($"a whole number from 1 to {MostPhases:N0} beside 'lambda'"));
        if (this["repl"] is { Value: not 1 } copies)
            throw copies.Location.Error($"{What} is replicated ('repl'), which is not supported; write an event for each copy.");
    }

    public readonly Dictionary<string, Quantity> Attributes = [];

    public TreeElement Element => new(name.Text, ElementKind.Event)
    {
        Rate = this["lambda"]?.AsRate().Value ?? 0,
        Probability = this["prob"]?.AsProbability().Value,
        Phases = (int)(this["phases"]?.Value ?? 1),
        Dormancy = this["dorm"]?.AsProbability().Value ?? 1,
        RepairRate = this["repair"]?.AsRate().Value ?? 0,
    };

    private string What => $"the basic event {Names.Quote(name.Text)}";

    public Quantity? this[string key] => Attributes.GetValueOrDefault(key);

    public static bool StartsAttribute(Word[] words, int place) =>
        place + 1 < words.Length && !words[place].IsQuoted && words[place + 1].Is("=") && !words[place].Is("pdep");

    private void Add(Word written, Word[] value, Word before, Formulas formulas)
    {
        // The name of the next element has run on into this value.
        for (int place = 1; place < value.Length; place++)
        {
            if (value[place].IsQuoted || value[place].Location.Line > value[place - 1].Location.Line)
                throw Statements.Unended(value[place - 1]);
        }
        string key = Array.Find(Keys, written.Is) ?? throw written.Location.Error(written.Text.ToUpperInvariant() switch
        {
            "INTERVAL" or "MAINTAIN" => $"{What} is inspected ('{written.Text}'), and inspections are not supported.",
            "RATE" or "SHAPE" => $"{What} has a Weibull life ('{written.Text}'), which is not supported in a Galileo file.",
            "MEAN" or "STDDEV" => $"{What} has a lognormal life ('{written.Text}'), which is not supported in a Galileo file.",
            _ => $"in {What}, {Names.Unknown("attribute", written.Text, Keys)}",
        });
        if (value.Length == 0)
            throw before.Location.Error($"in {What}, '{key}' has no value.");
        if (!Attributes.TryAdd(key, formulas.Read(value, $"'{key}' of {What}")))
            throw written.Location.Error($"{What} has '{key}' twice.");
    }
}
