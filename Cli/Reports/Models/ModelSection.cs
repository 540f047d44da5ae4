using MssPinn.Cli.Output;
using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports.Models;

/// <summary>The part of a report that says what was solved, and what that takes for granted.</summary>
internal static class ModelSection
{
    private const int MostDetailed = 12;
    private const int MostListedStates = 40;
    private const int MostArrows = 120;

    public static void Add(ReportPage page, Model model, double? horizon, string? remark = null)
    {
        page.Section("Model");
        if (remark is not null)
            page.Paragraph(remark);
        page.Facts(Facts(model, horizon));
        if (model.Values.Count > 0)
            AddParameters(page, model);
        if (model.VaryingDemand is VaryingDemand demand)
        {
            DemandView.AddTo(page, demand, model);
            page.Prose(demand.Description);
        }
        if (model.IsPlant)
            PlantView.AddTo(page, model);

        if (!model.IsExplored)
            page.Paragraph("Its states are too many to list. The model file describes them.");
        bool listsChains = model.IsExplored && !TreeView.Shows(model);
        ModelChain[] chains = [.. model.Chains.Where(chain => chain.OneLine is null && listsChains)];
        foreach (ModelChain chain in chains.Take(MostDetailed))
        {
            AddHeading(page, model, chain);
            AddChain(page, model, chain);
            AddDescriptions(page, chain);
        }
        if (chains.Length > MostDetailed)
            page.Paragraph("The chains of the other components are in the model file.");
        foreach (ModelChain chain in chains.Skip(MostDetailed).Where(IsDescribed))
        {
            AddHeading(page, model, chain);
            AddDescriptions(page, chain);
        }

        page.Subsection("Assumptions");
        page.Bullets(Assumptions(model));
    }

    private static IEnumerable<(string, string)> Facts(Model model, double? horizon)
    {
        LoadOptions options = model.LoadOptions;
        (string Label, string? Value)[] facts =
        [
            ("File", Path.GetFileName(model.FilePath)),
            ("Equipment list", Path.GetFileName(model.EquipmentListPath)),
            ("Horizon", horizon is double time ? Labels.Time(time) + Labels.Unit(model) : null),
            (model.TopEvent is null ? "Structure" : "Top event",
                model.StructureFormula is string formula ? ShortFormula.Of(formula) : null),
            ("Demand", model.Demand is double demand && !IsUpOrDown(model) ? Digits.Exact(demand) : null),
            ("Demand", model.VaryingDemand is VaryingDemand varying ? DemandView.Outline(varying, model) : null),
            ("Cost of downtime", Price(model.DowntimeCost, Labels.Unit(model, " per "))),
            ("Cost of deficiency", Price(model.DeficiencyCost, $" per unit of shortfall{Labels.Unit(model, " and ")}")),
            ("Discount rate", Price(model.DiscountRate ?? 0, Labels.Unit(model, " per "))),
            ("Correlations", string.Join("; ", model.Correlations.Select(
                pair => $"{pair.First} and {pair.Second}, {Digits.General(pair.Value, 4)}"))),
            ("Set for this run", string.Join(", ", options.Values.Select(pair => $"{pair.Key} = {Digits.Exact(pair.Value)}"))),
            ("Up states", options.Up),
            ("Down states", options.Down),
            ("Initial state", options.Initial),
        ];
        return facts.Where(fact => !string.IsNullOrEmpty(fact.Value)).Select(fact => (fact.Label, fact.Value!));
    }

    private static string? Price(double cost, string unit) => cost == 0 ? null : Digits.General(cost, 12) + unit;

    private static bool IsUpOrDown(Model model) =>
        model is { IsPlant: false, Demand: 1 } && model.Chains[0].States.All(state => state.Performance is 0 or 1);

    private static void AddParameters(ReportPage page, Model model)
    {
        // A PRISM constant has a value alone. The last digits of a derived value are the rounding of its formula.
        Dictionary<string, Parameter> parameters = model.Parameters.ToDictionary(parameter => parameter.Name);
        string?[] Cells(string name, double value, Parameter? known) =>
        [
            name, known is { Formula: null } ? Digits.Exact(value) : Digits.General(value, 12),
            known?.Formula, known?.Distribution?.ToString(), known?.Description,
        ];

        string[] headers = ["Parameter", "Value", "Formula", "Uncertainty", "Description"];
        string?[][] rows = [.. model.Values.Select(pair => Cells(pair.Key, pair.Value, parameters.GetValueOrDefault(pair.Key)))];
        int[] columns = [.. Enumerable.Range(0, headers.Length).Where(column => rows.Any(row => row[column] is not null))];
        page.Table(
            Array.ConvertAll(columns, column => headers[column]),
            rows.Select(row => Array.ConvertAll(columns, column => OneLine(row[column] ?? ""))),
            [.. Enumerable.Range(0, columns.Length)]);
    }

    private static bool IsDescribed(ModelChain chain) =>
        chain.Description is not null || chain.Descriptions.Count + chain.Costs.Count > 0;

    private static void AddHeading(ReportPage page, Model model, ModelChain chain)
    {
        page.Subsection(model.IsPlant ? $"Component {chain.Name}" : "States and transitions");
        page.Prose(chain.Description);
    }

    private static string OneLine(string text) => string.Join(' ', Html.Lines(text));

    private static void AddDescriptions(ReportPage page, ModelChain chain)
    {
        if (chain.Costs is { Count: > 0 } costs)
        {
            page.Table(
                ["Part", "Cost: a state's per unit of time, any other's per occurrence"],
                costs.Take(MostArrows).Select(entry => (string[])[entry.Part, Digits.General(entry.Cost, 12)]));
        }
        if (chain.Descriptions is { Count: > 0 } descriptions)
            page.Table(["Part", "Description"], descriptions.Select(entry => (string[])[entry.Part, OneLine(entry.Text)]), 0, 1);
    }

    private static void AddChain(ReportPage page, Model model, ModelChain chain)
    {
        IReadOnlyList<ModelState> states = chain.States;
        long transitions = chain.Transitions.Count + chain.Delays.Count + chain.Events.Sum(e => (long)e.Moves.Count);
        if (states.Count > MostListedStates || transitions > MostArrows)
        {
            page.Paragraph(
                $"The chain has {Labels.Count(states.Count, "state")} and {Labels.Count(transitions, "transition")}, "
                + "too many to list here.");
            return;
        }

        bool judged = states[0].IsUp is not null;
        List<Arrow> arrows = Arrow.Of(chain);
        if (states.Count <= StateDiagram.MostStates)
        {
            string caption = "A heavy outline marks where it starts." + (judged ? " Red states are down." : "")
                + (chain.Events.Count > 0 ? " Dashed arrows are events." : "");
            page.Add(new StateDiagram(states, arrows) { Wide = true, Caption = caption });
        }

        page.Table(
            ["State", judged ? "System" : "", "Performance", "Initial probability"],
            states.Select(state => (string[])
            [
                state.Name,
                state.IsUp is bool isUp ? (isUp ? "up" : "down") : "",
                state.Performance is double level ? Digits.Exact(level) : "",
                Digits.Exact(state.InitialProbability),
            ]),
            0, 1);
        if (arrows.Count > 0)
        {
            string Name(int state) => TextCells.Shorten(states[state].Name, 48);
            page.Table(
                ["From", "To", "Rate" + Labels.Unit(model, " (per ", ")") + (chain.Delays.Count > 0 ? " or delay" : ""),
                    "Definition"],
                arrows.Select(arrow => (string[])[Name(arrow.From), Name(arrow.To), arrow.Label, arrow.Formula]),
                0, 1, 2, 3);
        }
    }

    private static IEnumerable<string> Assumptions(Model model)
    {
        // A delay of zero, such as a start from standby, keeps no age.
        bool hasAges = model.HasDependence
            ? model.Chains.Any(chain => chain.Delays.Any(delay => !Renewals.IsInstant(delay)))
                || model.Spares.Any(spare => !spare.LeadTimeFormula.StartsWith("exponential(", StringComparison.Ordinal))
            : model.IsSemiMarkov;
        yield return hasAges && model.HasDependence
            ? "What happens next depends on the present states and queues, on how far each delay has run, and on the time."
            : hasAges
            ? "The system is a semi-Markov process: what happens next depends on the present state, the time spent in it and "
                + "the time since the mission began, and on nothing else of the past."
            : "The system is a Markov process: what happens next depends on the present state and time, not on the past.";
        if (model.Chains.Any(chain => chain.HasTimeDependentRates))
            yield return "Rates vary with t, the time since the mission began. "
                + "Entering a state, as by a repair, does not reset it.";
        else if (!hasAges)
            yield return "Rates are constant, so the time spent in each state is exponentially distributed.";
        foreach (string renewal in model.Chains.Take(MostDetailed).SelectMany(chain => Renewals.Of(model, chain)))
            yield return renewal;
        foreach (string assumption in model.IsPlant ? PlantView.Assumptions(model) : [])
            yield return assumption;
        if (model.Chains.Any(chain => chain.Events.Count > 0))
            yield return "Events take no time. At the instant of an event, results are those just before it.";
        if (model.Demand is double demand && !IsUpOrDown(model))
            yield return $"The system is up while its performance is at least {Digits.Exact(demand)}.";
        if (model.VaryingDemand is VaryingDemand varying)
            yield return DemandView.Assumption(varying);
        if (model is { Demand: not null } or { VaryingDemand.Step: not null })
            yield return "Availability is the probability of being up at t. Reliability is that of never having been down by t.";
    }
}
