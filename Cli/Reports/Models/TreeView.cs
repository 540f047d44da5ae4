using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports.Models;

/// <summary>Shows the gates and basic events of a Galileo tree, and says what its gates take for granted.</summary>
internal static class TreeView
{
    private const int MostRows = 500, MostInputs = 40;

    private static readonly (string Key, string Label)[] Attributes =
    [
        ("lambda", "Failure rate"), ("phases", "Phases"), ("dorm", "Dormancy"), ("prob", "Failed at the start"),
        ("repair", "Repair rate"),
    ];

    public static bool Shows(Model model) => model.BasicEvents.Count > 0;

    public static void AddTo(ReportPage page, Model model)
    {
        if (model.Gates.Count > 0)
        {
            page.Table(
                ["Gate", "Kind", "Inputs"],
                model.Gates.Take(MostRows).Select(gate => (string[])[gate.Name, gate.Kind, Inputs(gate)]), 0, 1, 2);
        }
        var columns = Array.FindAll(Attributes, column => model.BasicEvents.Any(each => each.Attributes.ContainsKey(column.Key)));
        page.Table(
            ["Basic event", .. columns.Select(column => column.Label)],
            model.BasicEvents.Take(MostRows).Select(each => (string[])
                [each.Name, .. columns.Select(column => each.Attributes.GetValueOrDefault(column.Key, ""))]));
        if (Math.Max(model.Gates.Count, model.BasicEvents.Count) > MostRows)
        {
            page.Paragraph(
                $"The tree has {Labels.Count(model.Gates.Count, "gate")} and "
                    + $"{Labels.Count(model.BasicEvents.Count, "basic event")}. "
                + "Those not listed here are in the model file.");
        }
    }

    public static IEnumerable<string> Assumptions(Model model)
    {
        yield return
            "Basic events depend on each other only through the gates shown here, and stay failed unless they have a repair.";
        if (!model.HasDependence)
            yield break;
        yield return "One event fails at a time, and the gates follow at once. "
            + "Triggered events then fail one by one, in the file's order.";
        yield return "In the results, the events below dynamic gates have no entries of their own. The gates that read them do.";
    }

    private static string Inputs(ModelGate gate) =>
        string.Join(", ", gate.Inputs.Take(MostInputs)) + (gate.Inputs.Count > MostInputs ? ", …" : "");
}
