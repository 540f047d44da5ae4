using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports.Models;

/// <summary>Shows a plant's components and what they share, and says what that takes for granted.</summary>
internal static class PlantView
{
    private static readonly (string Key, string Label)[] OneLineColumns =
    [
        ("duty", "Duty"), ("capacity", "Capacity"), ("mttf", "MTTF"), ("mtbf", "MTBF"), ("failureRate", "Failure rate"),
        ("life", "Life"), ("failureProbability", "Failure probability"), ("mttr", "MTTR"), ("repair", "Repair"),
        ("startFailure", "Start failure"), ("dormancy", "Dormancy"), ("beta", "Beta"), ("crew", "Crew"), ("spare", "Spare"),
    ];

    public static void AddTo(ReportPage page, Model model)
    {
        if (TreeView.Shows(model))
        {
            TreeView.AddTo(page, model);
            return;
        }
        AddTable(
            page, ["Component", "Copies", "States", "Lowest performance", "Highest performance"],
            model.Chains.Where(chain => chain.OneLine is null).Select(Outline));
        AddTable(
            page, ["Component", "Copies", .. OneLineColumns.Select(column => column.Label), "Description"],
            model.Chains.Where(chain => chain.OneLine is not null).Select(chain => (string?[])
            [
                chain.Name, Digits.Exact(chain.Count),
                .. OneLineColumns.Select(column => chain.OneLine!.GetValueOrDefault(column.Key)), chain.Description,
            ]),
            "Crew", "Spare");
        AddTable(
            page, ["Block", "Formula"],
            model.Blocks.Select(block => (string?[])[block.Name, ShortFormula.Of(block.Formula)]), "Formula");
        AddTable(
            page, ["Network", "Sources", "Sinks", "Description"],
            model.Networks.Select(network => (string?[])
                [network.Name, string.Join(", ", network.Sources), string.Join(", ", network.Sinks), network.Description]),
            "Sources", "Sinks");
        AddTable(
            page, ["Network", "From", "To", "Carries", "Capacity", "Description"],
            model.Networks.SelectMany(network => network.Links.Select(link => (string?[])
            [
                network.Name, link.From, link.To, link.IsOneWay ? "One way" : "Either way",
                ShortFormula.Of(link.CapacityFormula), link.Description,
            ])),
            "From", "To", "Carries", "Capacity");

        string perTime = Labels.Unit(model, " per ");
        AddTable(
            page, ["Crew", "Members", "Next job", $"Cost of each{perTime}", "Description"],
            model.Crews.Select(crew => (string?[])
                [crew.Name, Digits.Exact(crew.Count), Policy(crew.Policy), Price(crew.Cost), crew.Description]),
            "Next job");
        AddTable(
            page, ["Spare", "Stock", "Lead time", $"Cost of each{perTime}", "Description"],
            model.Spares.Select(spare => (string?[])
                [spare.Name, Digits.Exact(spare.Stock), spare.LeadTimeFormula, Price(spare.Cost), spare.Description]));
        AddTable(
            page, ["Common cause", $"Rate{perTime}", "Component", "From", "To", "Probability", "Description"],
            model.CommonCauses.SelectMany(cause => cause.Moves.Select((move, index) => (string?[])
            [
                cause.Name, ShortFormula.Of(cause.RateFormula), move.Component, move.From, move.To,
                Digits.General(move.Probability, 12),
                index == 0 && cause.Description is not null ? $"{cause.Description}\n{move.Description}" : move.Description,
            ])),
            "Component", "From", "To");
    }

    public static IEnumerable<string> Assumptions(Model model) =>
        TreeView.Shows(model) ? TreeView.Assumptions(model) : OfComponents(model);

    private static IEnumerable<string> OfComponents(Model model)
    {
        yield return model.HasDependence
            ? "Components depend on each other only through the crews, spares, common causes, standby and formulas shown here."
            : "Components fail and are repaired independently: they share no repair crew, and a common "
                + "cause counts only where the model has it as a component of its own, or within one.";
        if (model.Chains.Any(chain => chain.OneLine is not null))
            yield return "A component in the table of failures and repairs stays down unless it has a repair.";
        if (model.Chains.Any(chain => chain.OneLine?.ContainsKey("duty") == true))
            yield return "A copy on standby starts at once whenever fewer than the duty are up. A repaired copy goes on standby.";
        if (model.Networks.Count > 0)
            yield return "A network carries the most that its links allow. Flow is rerouted at once, and none is lost.";
        if (model.Crews.Count > 0)
            yield return "Crews are always at hand. A job's clock runs only while it is worked on.";
        if (model.Spares.Count > 0)
            yield return "Shelves start full. Each spare that is needed is ordered anew, and a job waits for it before its crew.";
        if (model.Chains.Any(chain => chain.OneLine is null && chain.Delays.Any(delay => delay.When is not null)))
            yield return "While its condition is false, a delay's clock stands still. It later goes on from there.";
    }

    private static string?[] Outline(ModelChain component)
    {
        double[] levels = [.. component.States.Select(state => state.Performance!.Value)];
        return [component.Name, .. new[] { component.Count, levels.Length, levels.Min(), levels.Max() }.Select(Digits.Exact)];
    }

    private static string? Price(double cost) => cost == 0 ? null : Digits.General(cost, 12);

    private static string Policy(CrewPolicy policy) => policy switch
    {
        CrewPolicy.FirstCome => "The one that has waited longest",
        CrewPolicy.Priority => "The first in the model",
        CrewPolicy.Preemptive => "The first in the model, to which a job in hand gives way",
        _ => "All at once, sharing the members",
    };

    // Columns that no row fills are left out. The first, the description and those named hold text, and the rest numbers.
    private static void AddTable(ReportPage page, string[] headers, IEnumerable<string?[]> cells, params string[] textColumns)
    {
        string?[][] rows = [.. cells];
        if (rows.Length == 0)
            return;
        int[] kept = [.. Enumerable.Range(0, headers.Length).Where(column => rows.Any(row => row[column] is not null))];
        string[] shown = Array.ConvertAll(kept, column => headers[column]);
        string[] texts = [shown[0], "Description", .. textColumns];
        page.Table(
            shown, rows.Select(row => Array.ConvertAll(kept, column => string.Join(' ', Html.Lines(row[column] ?? "")))),
            [.. Enumerable.Range(0, shown.Length).Where(column => texts.Contains(shown[column]))]);
    }
}
