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
    public const string Remedy = "SolveMethod.GaussNewton runs the study by one solve for each sample";

    // Past these, a minute of training does not bring the error down to a hundredth of the unavailability.
    private const int MaxStates = 40, MaxInputs = 10, MaxCells = 40;
    private const int MaxNetworks = 64;
    private const double FinestTolerance = 1e-7;

    // Up to here, vectors of samples go through every combination of states sooner than single samples go through the levels.
    private const int FewCombinations = 512;

    /// <exception cref="ModelException">
    /// Networks cannot serve the model, or a rate is not valid at a corner of the box.
    /// </exception>
    public NetworkPlan(StudyScope scope, CancellationToken cancellation)
    {
        Scope = scope;
        MeasureSelection selection = scope.Selection;
        _ = scope.Measures;
        selection.LeaveOut(
            "the networks do not give such totals, but SolveMethod.GaussNewton does",
            Measure.ExpectedFailures, Measure.Mttf, Measure.RiskReduction, Measure.ExpectedDowntime, Measure.TotalDeficiency);
        if (scope.Model.VaryingDemand is not null)
            throw CannotServe("its demand has several levels");
        if (scope.Model.IsSemiMarkov)
            throw CannotServe("it has delays ('after'), and the networks know only rates");
        if (scope.Model.Components.Max(component => component.StateCount) is > MaxStates and int states)
            throw CannotServe(Invariant($"a chain has {states:N0} states, and a network takes up to {MaxStates}"));

        if (scope.Options.Tolerance < FinestTolerance)
        {
            string limit = Invariant($"do not reach a tolerance below {FinestTolerance:0e+0}");
            throw Marked(new ModelException($"networks {limit}. {Remedy}."), $"they {limit}");
        }

        if (scope.UncertainUse(IsOutsideRates) is string use)
            throw CannotServe($"{use}, and networks vary only rates and the probabilities of branches");

        CheckCorners();
        Plant = new Plant(OpenModel());
        foreach ((int index, Chain chain) in Plant.Chains.Index())
        {
            Unit[] users = [.. Plant.Units.Where(unit => unit.Chain == index)];
            string? component = scope.Model.Structure is null ? null : users[0].Name;
            string name = component is null ? "the chain" : $"component {Names.Quote(component)}";
            Chains.Add(new UncertainChain(name, chain, scope.Box, scope.Horizon)
            {
                Key = new ChainKey(ChainRole.States, component),
                Copies = users.Sum(unit => unit.Count),
            });
            if (Obstacle(Chains[^1], Chains.Count - 1) is string obstacle)
                throw CannotServe(obstacle);
        }

        if (!Plant.IsMonotone)
            selection.LeaveOut("the structure multiplies negative performances", Measure.FailureFrequency);
        if (scope.Model.Demand is not null)
        {
            var window = new LevelWindow(Plant.Demand.Threshold, Plant.Demand.Threshold);
            Outage = LevelSums.TryCompile(Plant, window, cancellation) ?? throw CannotServe("its structure has too many levels");
        }
        Measure[] ofLevels = [Measure.ExpectedPerformance, Measure.ExpectedDeficiency];
        if (selection.WantsAny(ofLevels) && (Levels = LevelSums.TryCompile(Plant, LevelWindow.All, cancellation)) is null)
            selection.LeaveOut("the structure has too many levels", ofLevels);
        IsFinal = scope.Model.Structure is null
            ? FirstFailure.IsFinal(Plant.Chains[0], Array.ConvertAll(Plant.Units[0].Performance, g => !Plant.Demand.IsMetBy(g)))
            : PlantAnalysis.IsFinal(Plant);
        if (selection.WantsAny(Measure.Reliability, Measure.Unreliability) && !IsFinal)
            AddSurvival(cancellation);
        Measures = scope.Measures;
        if (JointChain.CountStates(scope.Model) <= FewCombinations)
            Combinations = new MeasureWeights(JointChain.Product(Plant.Model).Performance, Plant.Demand);
    }

    public StudyScope Scope { get; }

    /// <summary>The model's units. The uncertain parameters are still symbols in their chains.</summary>
    public Plant Plant { get; }

    /// <summary>The plant's distinct chains, and then perhaps that of the first failure.</summary>
    public List<UncertainChain> Chains { get; } = [];

    /// <summary>Whether a system that is down stays down, so that reliability is availability.</summary>
    public bool IsFinal { get; }

    /// <summary>Whether the last chain gives reliability.</summary>
    public bool HasSurvivalChain => Chains.Count > Plant.Chains.Count;

    public Measure[] Measures { get; }

    /// <summary>For each combination of the components' states, the last changing fastest; null if there are many.</summary>
    public MeasureWeights? Combinations { get; }

    public LevelSums? Outage { get; }

    public LevelSums? Levels { get; }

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

    /// <summary>Why networks refused a model. Null if the error is a fault, which any method would meet.</summary>
    public static string? ObstacleIn(ModelException error) => error.Data[nameof(NetworkPlan)] as string;

    private UncertainChain? Find(ChainRole role, string? component) =>
        Chains.Find(chain => chain.Key == new ChainKey(role, component));

    private ModelException CannotServe(string reason) =>
        Marked(Scope.Model.Location.Error($"a network cannot serve this model: {reason}. {Remedy}."), reason);

    private static ModelException Marked(ModelException refusal, string obstacle)
    {
        refusal.Data[nameof(NetworkPlan)] = obstacle;
        return refusal;
    }

    // The options may have replaced the horizon.
    private bool IsOutsideRates(ParameterUse use) =>
        use.Role == ParameterRole.Horizon ? Scope.HorizonVaries : use.Role is not (ParameterRole.Rate or ParameterRole.Branch);

    private void CheckCorners()
    {
        Matrix corners = Scope.Box.ValuesAt(BoxPoints.Corners(32, Scope.Box.Length, BoxPoints.Scramble(0, Purpose.Corners)));
        for (int i = 0; i < corners.Rows; i++)
        {
            int phases = Scope.At(corners.Row(i), model =>
                model.Components.Max(
                    component => component.ToChain(model.ParameterValues()).TrainingPhases(Scope.Horizon).Count));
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

        // Whatever builds on a chain takes a rate of one piece without t for a plain number. Two equal pieces keep it a formula.
        RateTerm Open(RateTerm term)
        {
            Rate rate = Scope.Model.Expand(term.Rate, uncertain);
            var symbols = new HashSet<string>();
            rate.Pieces[0].Formula.CollectSymbols(symbols);
            return rate.IsConstant && symbols.Overlaps(uncertain)
                ? term with { Rate = rate with { Pieces = [rate.Pieces[0] with { Until = double.MaxValue }, rate.Pieces[0]] } }
                : term with { Rate = rate };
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
            + "(StudyOptions.Measures = [Measure.Reliability])";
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
                $"{obstacle}; SolveMethod.GaussNewton needs no network", Measure.Reliability, Measure.Unreliability);
    }
}
