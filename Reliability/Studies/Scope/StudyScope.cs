using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Solving.Settings;
using static System.FormattableString;

namespace MssPinn.Reliability.Studies.Scope;

/// <summary>What a study covers, whichever method runs it: the box of parameter values, the times and the measures.</summary>
internal sealed class StudyScope
{
    private const int DefaultSteps = 10;

    private readonly IReadOnlyList<string> counts;

    /// <exception cref="ModelException">An option is out of range, or the model has nothing to study.</exception>
    public StudyScope(Model model, StudyOptions options)
    {
        Model = model;
        SolveOptions solve = OptionCheck.Complete(
            new SolveOptions
            {
                Method = options.Method ?? SolveMethod.GaussNewton,
                Horizon = options.Horizon,
                Tolerance = options.Tolerance,
                Iterations = options.Iterations,
                Samples = options.Samples,
                Threads = options.Threads,
                Backend = options.Backend,
                Measures = options.Measures,
                ResultKeys = options.ResultKeys,
                Times = options.Times,
            },
            model);
        Horizon = solve.Horizon!.Value;
        Times = solve.Times is { Count: > 0 } times ? [.. times]
            : model.IsTimeless ? [Horizon]
            : [.. Enumerable.Range(0, DefaultSteps + 1).Select(EvenTime)];
        if (TimeMesh.Precedes(Horizon, Times.Max()))
            throw new ModelException(
                Invariant($"the time {Times.Max()} is outside the mission, which runs from 0 to {Horizon}."));

        IReadOnlyCollection<Measure>? wanted = solve.Measures;
        Rewards = new(solve.ResultKeys ?? [], wanted?.Contains(Measure.Rewards) ?? false, options.SensitivityKey);
        if (options.SensitivityKey is string key)
            options = options with { Sensitivity = OptionCheck.MeasureOf(key) };
        if (options.Sensitivity is Measure focus && wanted is not null)
            wanted = [.. wanted, focus];
        Options = options with { Horizon = Horizon, Times = Times, Measures = wanted };
        Box = [.. model.Parameters.Where(IsUncertain).Select(parameter => new ParameterRange(parameter))];
        if (Box.Length == 0)
        {
            throw model.Location.Error(
                $"no parameter is uncertain. Give one a distribution in the model, or with {Mention.Ranges}.");
        }

        Copula = Copula.Of(Box, model.Correlations);
        counts = model.CountParameters;
        HorizonVaries = options.Horizon is null && UncertainUse(use => use.Role == ParameterRole.Horizon) is not null;
        if (UncertainUse(use => use.Role == ParameterRole.Distribution) is string dependence)
        {
            throw model.Location.Error($"{dependence}, but a study draws each parameter from a distribution of its own. "
                + "Make that one the product of this one and an uncertain factor, or give the two a correlation.");
        }

        Notes = ModelDoubts.Notes(model, Horizon);
        Selection = new MeasureSelection(wanted, Notes);
        Select();
        NoteBox();
    }

    public readonly Model Model;

    public readonly StudyOptions Options;

    public readonly double Horizon;

    /// <summary>Whether each sample has a mission time of its own. <see cref="Horizon"/> is then the stated one.</summary>
    public readonly bool HorizonVaries;

    public readonly double[] Times;

    public readonly ParameterRange[] Box;

    /// <summary>Null if the parameters are independent.</summary>
    public readonly Copula? Copula;

    public readonly RewardChoice Rewards;

    public readonly List<string> Notes;

    public readonly MeasureSelection Selection;

    /// <summary>Those not yet left out.</summary>
    /// <exception cref="ModelException">None is left.</exception>
    public Measure[] Measures => Array.FindAll(MeasureNames.All, Selection.Wants) is { Length: > 0 } measures
        ? measures
        : throw Model.Location.Error($"there is no measure to study. {string.Join(' ', Notes)}");

    /// <summary>Leaves out each measure for which there is a reason, with one note for each reason.</summary>
    public void LeaveOut(Func<Measure, string?> whyNot)
    {
        foreach (IGrouping<string?, Measure> lacking in Measures.GroupBy(whyNot).Where(group => group.Key is not null))
            Selection.LeaveOut(lacking.Key!, [.. lacking]);
    }

    /// <summary>Runs something on the model at one point of the box. A fault in the model says at which.</summary>
    public T At<T>(ReadOnlySpan<double> values, Func<Model, T> run)
    {
        try
        {
            return run(ModelAt(values, movesDistributions: false));
        }
        catch (ModelException error)
        {
            throw new SourceLocation(error.File, error.Line ?? 0)
                .Error($"{error.MarkedCause} That is with {Describe([.. values])}.");
        }
    }

    public Model ModelAt(ReadOnlySpan<double> values, bool movesDistributions = true)
    {
        var byName = new Dictionary<string, double>();
        for (int i = 0; i < Box.Length; i++)
            byName[Box[i].Name] = counts.Contains(Box[i].Name) ? Math.Round(values[i]) : values[i];
        Model model = Model.With(byName, movesDistributions, isSample: true);
        model.Horizon = HorizonVaries ? model.Horizon : Horizon;
        return model;
    }

    /// <summary>Says which uncertain parameter bears on the first of some places in the model, if any does.</summary>
    public string? UncertainUse(Func<ParameterUse, bool> wanted)
    {
        foreach (ParameterUse use in Model.Uses.Where(wanted))
        {
            HashSet<string> sources = Model.WithSources([use.Parameter]);
            if (Array.Find(Box, range => sources.Contains(range.Name)) is ParameterRange uncertain)
                return $"the uncertain parameter {Names.Quote(uncertain.Name)} sets {use.What}";
        }
        return null;
    }

    public string Describe(double[] values) =>
        string.Join(", ", Box.Zip(values, (range, x) => Invariant($"{range.Name} = {x:g6}")));

    private double EvenTime(int step) => step == DefaultSteps ? Horizon : Horizon * step / DefaultSteps;

    // A value given for a parameter between limits would change nothing, unless it means that the parameter is now known.
    private bool IsUncertain(Parameter parameter) => parameter.Distribution switch
    {
        Distribution.Bounded or ShapedDistribution when Model.Source?.Options is { } given =>
            !given.Values.ContainsKey(parameter.Name) || given.Ranges.ContainsKey(parameter.Name),
        var distribution => distribution is not null,
    };

    private void Select()
    {
        const string NotGiven = "a study gives only the system's own series and totals, its costs, and MTTF";
        if (Model.Components[0].Rewards.Count == 0)
            Selection.PassOver("the model has no costs or reward structures", Measure.Rewards);
        Selection.PassOver(NotGiven, MeasureTraits.Where(traits => !traits.CanBeStudied));

        // These only restate or add up others, so a study gives them on request.
        Measure[] secondary = Model.IsTimeless
            ? [.. MeasureNames.All.Except([Measure.Availability, Measure.Unavailability])]
            : [.. MeasureTraits.Where(traits => traits.Basis is not null), Measure.TotalDeficiency];
        Selection.PassOver(MeasureSelection.NotAskedFor, Array.FindAll(secondary, measure => !Selection.WasRequested(measure)));
        if (Model.Components[0].Performance is null)
        {
            Selection.LeaveOut(
                $"the model does not say which states are up (see {Mention.Up})",
                [.. MeasureNames.All.Except([Measure.Rewards])]);
        }
        if (!Model.HasDemand)
            Selection.LeaveOut("the model has no demand", MeasureNames.OfDemand);
    }

    private void NoteBox()
    {
        foreach (Parameter parameter in Model.Parameters.Where(p => p.Distribution is not null && !IsUncertain(p)))
            Notes.Add(
                Invariant($"{Names.Quote(parameter.Name)} was given the value {parameter.Value}, so it is taken as known."));
        foreach (ParameterRange range in Box.Where(range => counts.Contains(range.Name)))
            Notes.Add($"{Names.Quote(range.Name)} sets a count, so each sample of it is rounded to the nearest whole number.");
        if (Model.Source is { Format: ModelFormat.OpenPsa } && UncertainUse(use => use.Role == ParameterRole.Value) is not null)
            Notes.Add("Where a sample takes the probability of a basic event past 0 or 1, it counts as that limit.");
        if (Copula is not null)
        {
            Notes.Add($"{Names.List(Copula.Members.Select(i => Box[i].Name))} are sampled with their correlations. So the "
                + "first-order index of each includes what it tells of the others, and its total index is only what they leave "
                + "open, which may be less. The tornado and the derivatives move one alone.");
        }
        if (Model.Correlations.Any(pair => pair.Value != 0 && Copula?.Pairs.Contains(pair) != true))
            Notes.Add("A correlation with a parameter that is taken as known is passed over: the other keeps its whole spread.");
        if (HorizonVaries)
            Notes.Add("The horizon is uncertain. Means and totals are over each sample's own; series are at the times listed.");
        double excluded = 1 - Box.Aggregate(1.0, (inside, range) => inside * (1 - range.Excluded));
        if (excluded > 0)
        {
            bool hasNormal = Array.Exists(Box, range => range.Distribution is Distribution.Gaussian);
            bool hasLognormal = Array.Exists(Box, range => range.Distribution is Distribution.Unbounded);
            string kinds = !hasNormal ? "Lognormal" : hasLognormal ? "Normal and lognormal" : "Normal";
            if (Array.Exists(Box, range => range is { Distribution: ShapedDistribution, Excluded: > 0 }))
                kinds = "In terms of their normal scores, unbounded";
            Notes.Add(Invariant($"{kinds} parameters are covered to {ParameterRange.Deviations} standard deviations. ")
                + Invariant($"That leaves out {100 * excluded:G2}% of the probability; the samples come from the rest."));
        }
    }
}
