using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Json.Components;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Plants;

/// <summary>Reads a plant's common causes.</summary>
internal sealed class CommonCauseReader(PlantNames names, IReadOnlyList<Component> components, ReadContext context)
{
    private readonly HashSet<string> taken = [];

    public static string[] Keys => ["name", "rate", "moves", "description"];

    public static string[] MoveKeys => ["component", "from", "to", "probability", "description"];

    public CommonCause Read(Element element)
    {
        Fields cause = element.Fields("a common cause", Keys);
        string name = PlantNames.Read(cause.Required("name"), "common cause");
        if (!taken.Add(name))
            throw cause.Location.Error($"two common causes are named {Names.Quote(name)}.");
        string what = $"the common cause {Names.Quote(name)}";
        List<string?> descriptions = [cause.Description];
        Rate rate = RateReader.Read(cause.Required("rate"), $"the rate of {what}", context, descriptions);

        Element list = cause.Required("moves");
        var leaving = new Dictionary<(int Component, int State), double>();
        CommonCauseMove[] moves = Array.ConvertAll(list.Items("'moves'"), item => ReadMove(item, what, leaving));
        return moves.Length > 0
            ? new(name, rate, moves) { Description = PartDescriptions.Join(descriptions) }
            : throw list.Location.Error($"'moves' of {what} is empty.");
    }

    private CommonCauseMove ReadMove(Element item, string what, Dictionary<(int Component, int State), double> leaving)
    {
        Fields move = item.Fields($"a move of {what}", MoveKeys);
        string name = move.Required("component").Text("'component'");
        (int component, int from) = Find("from");
        double probability = context.Number(move["probability"] ?? new(1.0), $"a move's probability in {what}").Probability();
        double sum = leaving[(component, from)] = leaving.GetValueOrDefault((component, from)) + probability;
        if (sum > 1 + SingleChain.SumTolerance)
        {
            throw item.Location.Error($"the moves of {what} from {Names.Quote(components[component].StateNames[from])} "
                + Invariant($"in the component {Names.Quote(name)} sum to {sum:G12}, which is above 1."));
        }
        return new(components[component], component, from, Find("to").State, probability) { Description = move.Description };

        (int Component, int State) Find(string key) =>
            names.Find(name, move.Required(key).Text($"'{key}'"), cause => item.Location.Error($"in {what}, {cause}"));
    }
}
