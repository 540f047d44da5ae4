using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Studies.Sampling;
using MssPinn.Reliability.Studies.Scope;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;
using MssPinn.Reliability.Systems.Ugf;
using static System.FormattableString;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>
/// Which chains of a model get networks, and how the measures follow from them. It is worked out before any training, so a
/// model that networks cannot serve is refused at once.
/// </summary>
internal sealed class NetworkPlan
{
    public const string Remedy = $"{Mention.GaussNewton} runs the study by one solve for each sample";

    // Past these, a minute of training does not bring the error down to a hundredth of the unavailability.
    private const int MaxStates = 40, MaxInputs = 10, MaxCells = 40;
    private const int MaxNetworks = 64;
    private const double FinestTolerance = 1e-7;

    // Up to here, vectors of samples go through every combination of states sooner than single samples go through the levels.
    private const int FewCombinations = 512;

    private static readonly string ToleranceLimit = Invariant($"do not reach a tolerance below {FinestTolerance:0e+0}");
    private static readonly string TooFine = $"they {ToleranceLimit}";

    private NetworkPlan(StudyScope scope)
    {
        Scope = scope;
        Plant = new Plant(OpenModel());
    }

    public readonly StudyScope Scope;

    /// <summary>The model's units. The uncertain parameters are still symbols in their chains.</summary>
    public readonly Plant Plant;

    /// <summary>The plant's distinct chains, and then perhaps that of the first failure.</summary>
    public readonly List<UncertainChain> Chains = [];

    /// <summary>Whether a system that is down stays down, so that reliability is availability.</summary>
    public bool IsFinal { get; private set; }

    /// <summary>Whether the last chain gives reliability.</summary>
    public bool HasSurvivalChain => Chains.Count > Plant.Chains.Count;

    public Measure[] Measures { get; private set; } = [];

    /// <summary>For each combination of the components' states, the last changing fastest; null if there are many.</summary>
    public MeasureWeights? Combinations { get; private set; }

    public LevelSums? Outage { get; private set; }

    public LevelSums? Levels { get; private set; }

    /// <exception cref="ModelException">
    /// Networks cannot serve the model, or a rate is not valid at a corner of the box.
    /// </exception>
    public static NetworkPlan For(StudyScope scope, CancellationToken cancellation)
    {
        if (TryMake(scope, cancellation, out string? obstacle) is NetworkPlan plan)
            return plan;
        throw obstacle == TooFine
            ? new ModelException($"networks {ToleranceLimit}. {Remedy}.")
            : scope.Model.Location.Error($"a network cannot serve this model: {obstacle}. {Remedy}.");
    }

    /// <returns>Null if networks cannot serve the model, and then the obstacle says why.</returns>
    /// <exception cref="ModelException">A fault that any method would meet, such as a negative rate.</exception>
    public static NetworkPlan? TryMake(StudyScope scope, CancellationToken cancellation, out string? obstacle)
    {
        // A model with no measure to study is refused first, since no method would serve it.
        _ = scope.Measures;
        scope.Selection.LeaveOut(
            $"the networks do not give such totals, but {Mention.GaussNewton} does",
            Measure.ExpectedFailures, Measure.Mttf, Measure.RiskReduction, Measure.ExpectedDowntime, Measure.TotalDeficiency,
            Measure.Rewards);
        obstacle = ObstacleIn(scope);
        if (obstacle is not null)
            return null;
        CheckCorners(scope);
        var plan = new NetworkPlan(scope);
        obstacle = plan.AddChains() ?? plan.AddMeasures(cancellation);
        return obstacle is null ? plan : null;
    }

    /// <summary>
    /// The chain that answers to a key, or null if none does. Any of the components that share a chain finds it, since which
    /// of them stands for the rest can depend on the parameters' values.
    /// </summary>
    public UncertainChain? Find(ChainKey key)
    {
        foreach ((int index, Component component) in Scope.Model.Components.Index())
        {
            if (component.Name == key.Component)
                return Find(key.Role, Chains[Plant.Units[Plant.UnitOf[index]].Chain].Key.Component);
        }
        return Find(key.Role, key.Component);
    }

    private static string? ObstacleIn(StudyScope scope)
    {
        if (scope.Model.Components[0].Performance is null)
            return "it does not say which states are up";
        if (scope.Model.VaryingDemand is not null)
            return "its demand has several levels";
        if (scope.Model.HasDependence)
            return "its components depend on each other";
        if (scope.Model.IsSemiMarkov)
            return "it has delays ('after'), and the networks know only rates";
        if (scope.Model.Components.Max(component => component.StateCount) is > MaxStates and int states)
            return Invariant($"a chain has {states:N0} states, and a network takes up to {MaxStates}");
        if (scope.Options.Tolerance < FinestTolerance)
            return TooFine;
        return scope.UncertainUse(IsOutsideRates) is string outside
            ? $"{outside}, and networks vary only rates and the probabilities of branches"
            : null;

        // The options may have replaced the horizon.
        bool IsOutsideRates(ParameterUse use) => use.Role == ParameterRole.Horizon
            ? scope.HorizonVaries
            : use.Role is not (ParameterRole.Rate or ParameterRole.Branch);
    }

    /// <returns>An obstacle, if there is one.</returns>
    private string? AddChains()
    {
        foreach ((int index, Chain chain) in Plant.Chains.Index())
        {
            Unit[] users = [.. Plant.Units.Where(unit => unit.Chain == index)];
            string? component = Scope.Model.Structure is null ? null : users[0].Name;
            string name = component is null ? "the chain" : $"component {Names.Quote(component)}";
            Chains.Add(new UncertainChain(name, chain, Scope.Box, Scope.Horizon)
            {
                Key = new ChainKey(ChainRole.States, component),
                Copies = users.Sum(unit => unit.Count),
            });
            if (Obstacle(Chains[^1], Chains.Count - 1) is string obstacle)
                return obstacle;
        }
        return null;
    }

    /// <returns>An obstacle, if there is one.</returns>
    private string? AddMeasures(CancellationToken cancellation)
    {
        MeasureSelection selection = Scope.Selection;
        if (!Plant.IsMonotone)
            selection.LeaveOut("the structure multiplies negative performances", Measure.FailureFrequency);
        if (Scope.Model.Demand is not null)
        {
            var window = new LevelWindow(Plant.Demand.Threshold, Plant.Demand.Threshold);
            Outage = LevelSums.TryCompile(Plant, window, cancellation);
            if (Outage is null)
                return "its structure has too many levels";
        }
        Measure[] ofLevels = [Measure.ExpectedPerformance, Measure.ExpectedDeficiency];
        if (selection.WantsAny(ofLevels) && (Levels = LevelSums.TryCompile(Plant, LevelWindow.All, cancellation)) is null)
            selection.LeaveOut("the structure has too many levels", ofLevels);
        IsFinal = Scope.Model.Structure is null
            ? FirstFailure.IsFinal(Plant.Chains[0], Array.ConvertAll(Plant.Units[0].Performance, g => !Plant.Demand.IsMetBy(g)))
            : PlantAnalysis.IsFinal(Plant);
        if (selection.WantsAny(Measure.Reliability, Measure.Unreliability) && !IsFinal)
            AddSurvival(cancellation);
        Measures = Scope.Measures;
        if (JointChain.CountStates(Scope.Model) <= FewCombinations)
            Combinations = new MeasureWeights(JointChain.Product(Plant.Model).Performance, Plant.Demand);
        return null;
    }

    private UncertainChain? Find(ChainRole role, string? component) =>
        Chains.Find(chain => chain.Key == new ChainKey(role, component));

    private static void CheckCorners(StudyScope scope)
    {
        Matrix corners = scope.Box.ValuesAt(BoxPoints.Corners(32, scope.Box.Length, BoxPoints.Scramble(0, Purpose.Corners)));
        for (int i = 0; i < corners.Rows; i++)
        {
            int phases = scope.At(corners.Row(i), model =>
                model.Components.Max(
                    component => component.ToChain(model.ParameterValues()).TrainingPhases(scope.Horizon).Count));
            if (phases > MaxNetworks)
                return;
        }
    }

    /// <summary>
    /// The model with no value for its uncertain parameters, so that they stay symbols in every chain made from it.
    /// </summary>
    private Model OpenModel()
    {
        HashSet<string> uncertain = [.. Scope.Box.Select(range => range.Name)];
        return Scope.Model.Copy(
            [.. Scope.Model.Parameters.Where(parameter => !uncertain.Contains(parameter.Name))],
            [.. Scope.Model.Components.Select(component => component with { Terms = [.. component.Terms.Select(Open)] })]);

        RateTerm Open(RateTerm term)
        {
            Rate rate = Scope.Model.Expand(term.Rate, uncertain);
            var symbols = new HashSet<string>();
            rate.Pieces[0].Formula.CollectSymbols(symbols);
            return term with { Rate = rate with { IsSymbolic = rate.IsConstant && symbols.Overlaps(uncertain) } };
        }
    }

    private string? Obstacle(UncertainChain chain, int chainsBefore)
    {
        int networks = Chains.Take(chainsBefore).Sum(earlier => earlier.Phases.Count) + chain.Phases.Count;
        return chain.Inputs.Length > MaxInputs
            ? Invariant($"{chain.Name} has {chain.Inputs.Length} uncertain parameters, and a network takes up to {MaxInputs}")
            : networks > MaxNetworks
            ? Invariant($"each chain takes one for each stretch between its events and pieces, which comes to over {MaxNetworks}")
            : chain.Phases.Any(phase => phase.End - phase.Start > MaxCells * WidestCell(phase))
            ? $"a rate of {chain.Name} turns too often to be learnt"
            : null;

        static double WidestCell(Phase phase) =>
            phase.CellEnds.Zip([phase.Start, .. phase.CellEnds], (end, start) => end - start).Max();
    }

    private void AddSurvival(CancellationToken cancellation)
    {
        MeasureSelection selection = Scope.Selection;
        string? obstacle = "for repairable components it takes one network over all their parameters, trained only on request "
            + $"({Mention.StudyMeasure(Measure.Reliability)})";
        if (Scope.Model.Structure is null || MeasureNames.OfSurvival.Any(selection.WasRequested))
        {
            obstacle = Invariant($"the components' joint chain has more than the {MaxStates} states that a network takes");
            if (LumpedChain.TryBuild(Plant, Scope.Horizon, MaxStates, cancellation) is Chain joint)
            {
                var chain = new UncertainChain("the chain of the first failure", joint, Scope.Box, Scope.Horizon)
                {
                    Key = new ChainKey(ChainRole.FirstFailure),
                };
                if ((obstacle = Obstacle(chain, Chains.Count)) is null)
                    Chains.Add(chain);
            }
        }
        if (obstacle is not null)
            selection.LeaveOut(
                $"{obstacle}; {Mention.GaussNewton} needs no network", Measure.Reliability, Measure.Unreliability);
    }
}
