using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Fitting.Likelihoods;
using MssPinn.Reliability.Fitting.Motion;
using MssPinn.Reliability.Fitting.Reading;
using MssPinn.Reliability.Fitting.Searching;
using MssPinn.Reliability.Models.Uncertainty;

namespace MssPinn.Reliability.Fitting;

/// <summary>A model, its records and the options, checked against each other and made into a likelihood.</summary>
internal sealed class FitProblem
{
    // Transition matrices are dense, and a step for rates that vary solves seven equations for each state.
    private const int MostStates = 200, MostStatesIfVarying = 40;

    private readonly FitOptions options;

    /// <exception cref="ModelException">The model cannot be fitted to such records, or a row is at fault.</exception>
    public FitProblem(Model model, Records records, FitOptions options, CancellationToken cancellation)
    {
        (this.options, Records, Estimated) = (options, records, [.. options.Estimate.Distinct()]);
        Model = Checked(model, cancellation);
        Sheet = new(records, Model, options, cancellation);
        if (Estimated.Intersect(Sheet.Covariates.Names).FirstOrDefault() is string both)
            throw Sheet.Header.Row.Location.Error(
                $"'{both}' is a column of the records, and so a covariate; it cannot also be estimated.");
        Likelihood = Sheet.Header.HasLifetimes ? OfLifetimes() : OfVisits();

        OpenChain chain = Likelihood.Family.Frames[0];
        CheckFixedDelays(chain);
        CheckBranches(chain);
        bool integrates = Likelihood is InspectionLikelihood || (Likelihood is LifetimeLikelihood && FailureLaw.HasStages(chain));
        bool varies = chain.Edges.Any(edge => edge.Rate.Pieces.Any(piece => piece.Formula.DependsOnTime));
        if (integrates && varies && chain.StateCount > MostStatesIfVarying)
        {
            throw Model.Location.Error(
                $"a fit takes at most {MostStatesIfVarying} states where rates vary with time, not {chain.StateCount}.");
        }
    }

    /// <summary>Each estimated name is one of its parameters.</summary>
    public readonly Model Model;

    public readonly Records Records;

    public int? Threads => options.Threads;

    public readonly string[] Estimated;

    public readonly RecordSheet Sheet;

    public readonly Likelihood Likelihood;

    /// <summary>The units that told something.</summary>
    public int UnitCount { get; private set; }

    /// <summary>The estimated parameters' values in the model.</summary>
    public double[] Stated => Array.ConvertAll(Estimated, name => Model.ParameterValues()[name]);

    private Model Checked(Model model, CancellationToken cancellation)
    {
        if (model.IsPlant)
        {
            throw model.Location.Error("a plant cannot be fitted, since a record of the whole does not say which component "
                + "changed. Fit each component, as a model of its own, to that component's records.");
        }
        if (options.Threads < 1)
            throw new ModelException($"the number of threads ({Mention.FitThreads}) must be at least 1.");
        if (options.Times.Any(time => !double.IsFinite(time) || time < 0))
            throw new ModelException($"the times to predict at ({Mention.FitTimes}) must be finite, and 0 or more.");
        if (Estimated.Length == 0)
            throw model.Location.Error($"name the parameters to estimate with {Mention.Estimate}"
                + (model.Values.Count == 0 ? "; the model has none." : $", from {Names.List(model.Values.Keys)}."));
        if (Array.Find(Estimated, name => !model.Values.ContainsKey(name)) is string unknown)
            throw model.Location.Error("cannot estimate the " + Names.Unknown("parameter", unknown, model.Values.Keys));
        if (model.Components[0].Unexplored is { } unexplored)
            throw unexplored.Refusal();
        if (model.Components[0].StateCount > MostStates)
            throw model.Location.Error($"a fit takes at most {MostStates} states, not {model.Components[0].StateCount}.");
        if (model.Uses.FirstOrDefault(use => use.Role == ParameterRole.Frame && Sources(use).Any()) is ParameterUse framing)
        {
            throw model.Location.Error(
                $"'{Sources(framing).First()}' cannot be estimated, since it sets {framing.What}: the likelihood jumps as that "
                + $"moves. Fit with a few values of it ({Mention.Values}), and compare their log-likelihoods.");
        }

        // A PRISM constant stays a symbol in the rates only if it has a range, and any will do.
        string[] constants = [.. Estimated.Except(model.Parameters.Select(parameter => parameter.Name))];
        if (constants.Length == 0)
            return model;
        var ranges = new Dictionary<string, Distribution>(model.LoadOptions.Ranges);
        foreach (string name in constants)
            ranges[name] = Distribution.Normal(model.Values[name], 1);
        return model.Source!.With(model.LoadOptions with { Ranges = ranges }).Build(cancellation);

        IEnumerable<string> Sources(ParameterUse use) =>
            ParameterScales.SymbolsOf(model.Expand(new Symbol(use.Parameter), Estimated)).Intersect(Estimated);
    }

    private LifetimeLikelihood OfLifetimes()
    {
        if (options.Exact.Count > 0 || options.CompleteHistories)
            Sheet.Notes.Add($"The times of lifetimes are exact in any case, so {Mention.Exact} has no effect.");
        var read = new Lifetimes(Sheet);
        LifetimeRecord[] lifetimes = read.Rows;
        UnitCount = read.UnitCount;
        var family = new ChainFamily(
            Model, Estimated, Sheet, lifetimes.Select(life => (life.Pattern, life.Line)),
            lifetimes.SelectMany(life => new[] { life.Entry, life.From, life.Time }),
            chain => LifetimeLikelihood.UntilFailure(chain, Model.Location));
        var likelihood = new LifetimeLikelihood(family, lifetimes);
        likelihood.CheckModes();
        return likelihood;
    }

    private VisitLikelihood OfVisits()
    {
        var outline = new OpenChain(Model, [.. Estimated, .. Sheet.Covariates.Names], 0, 0);
        ObservedStates sets = Sheet.Header.States;
        var exact = new bool[outline.StateCount];
        foreach (string name in options.Exact)
        {
            int state = sets.Find(name)
                ?? throw Model.Location.Error($"{Mention.Exact} has the " + Names.Unknown("state", name, outline.StateNames));
            exact[state] = true;
        }
        bool isComplete = options.CompleteHistories || !exact.Contains(false)
            || (outline.Delays.Length > 0 && outline.Changes.All(change => exact[change.To]));
        if (!isComplete && outline.Delays is [OpenDelay delay, ..])
        {
            throw delay.Written.Location.Error(
                "inspections cannot be fitted to a semi-Markov model: they do not say when a state was entered, which is when "
                + $"its delays ('after') start. If every transition was recorded, say so with {Mention.CompleteHistories}. "
                + "Otherwise write the delay as a rate, or as a row of states with rates.");
        }

        var visits = isComplete
            ? new Visits(Sheet, Array.ConvertAll(exact, _ => true), [.. exact.Select((_, state) => !outline.IsAbsorbing(state))])
            : new Visits(Sheet, exact, ongoing: null);
        UnitCount = visits.UnitCount;
        bool[] announced = [.. exact.Select((isExact, state) => isExact && !isComplete && !outline.IsAbsorbing(state))];
        var family = new ChainFamily(
            Model, Estimated, Sheet,
            visits.Rows.Where((_, row) => !visits.IsLast(row)).Select(visit => (visit.Pattern, visit.Line)),
            visits.Rows.Select(visit => visit.Time), chain => chain with { Announced = announced });
        if (isComplete)
        {
            new Arrivals(family, visits).MarkHistories();
            return new HistoryLikelihood(family, visits);
        }
        new Arrivals(family, visits).MarkInspections(exact);
        return new InspectionLikelihood(family, visits, exact);
    }

    private void CheckFixedDelays(OpenChain chain)
    {
        foreach (OpenDelay delay in chain.Delays.Where(delay => delay.Kind == LawKind.Fixed))
        {
            if (ParameterScales.SymbolsOf(delay.Onset).Intersect(Estimated).FirstOrDefault() is string name)
            {
                throw delay.Written.Location.Error(
                    $"'{name}' cannot be estimated, since {delay.Written.Description} is fixed: any value but the very length "
                    + "on record has no likelihood. Give it that length, or give the delay a law, such as lognormal.");
            }
        }
    }

    // Probabilities that sum to 1 at the model's values must do so at any, so at values as arbitrary as these.
    private void CheckBranches(OpenChain chain)
    {
        const double Rounding = 1e-6;
        WideDual[] arbitrary = [.. Estimated.Select((_, i) => (WideDual)(Math.PI / (100 + i)))];
        Symbols symbols = Likelihood.Family.Symbols(Likelihood.Family.Patterns[0], arbitrary);
        bool IsLoose(Share[] shares) => Math.Abs(shares.Sum(share => symbols.Evaluate(share.Probability).Value) - 1) > Rounding;
        if (Array.Find(chain.Branchings, IsLoose) is Share[] loose)
        {
            throw Model.Location.Error($"the probabilities of {Names.List(loose.Select(share => chain.StateNames[share.To]))} "
                + "would no longer sum to 1 as the parameters change. Write one of them as 1 minus the others.");
        }
    }
}
