using System.Runtime.CompilerServices;
using MssPinn.Engine;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Methods.GaussNewton;
using MssPinn.Reliability.Methods.Renewal;
using MssPinn.Reliability.Methods.Training;

namespace MssPinn.Reliability;

/// <summary>What a <see cref="SolveMethod"/> is called, and which options it takes.</summary>
public sealed class MethodTraits
{
    // A network takes seconds for a hundred states, and the ODE solver factorises at every step.
    private const int TrainedJointStates = 100, FactorisedJointStates = 2_000;

    // The one place that lists the methods, in the order of SolveMethod. Everything else asks a row what its method can do.
    private static readonly MethodTraits[] Table =
    [
        new(SolveMethod.GaussNewton, "gauss-newton")
        {
            Solver = GaussNewtonSolver.Solve,
            LargeChainSolver = LargeChains.Fit,
            SemiMarkovSolver = RenewalSolver.Solve,
            Footprint = Footprint.GaussNewton,
            HasNetwork = true,
            ComputeTables = () => RuntimeHelpers.RunClassConstructor(typeof(HiddenLayer).TypeHandle),
        },
        Trained(SolveMethod.PCGrad, "pcgrad", Engine.Aggregation.PCGrad),
        Trained(SolveMethod.Adam, "adam", Engine.Aggregation.Sum),
        new(SolveMethod.Ode, "ode")
        {
            Solver = RadauSolver.Solve,
            JointStates = FactorisedJointStates,
            Footprint = Footprint.Radau,
        },
        new(SolveMethod.Uniformization, "uniformization") { Solver = Uniformization.Solve, Footprint = Footprint.Uniformization },
        new(SolveMethod.MonteCarlo, "monte-carlo"),
        new(SolveMethod.Auto, "auto")
        {
            Solver = FitSmallChain,
            SemiMarkovSolver = FitSmallChain,
            LargeChainSolver = LargeChains.SolveByQuicker,
            HasNetwork = true,
            ComputeTables = () => Of(SolveMethod.GaussNewton).WarmUp(),
        },
        new(SolveMethod.ImportanceSampling, "importance-sampling") { IsGuided = true },
    ];

    private MethodTraits(SolveMethod method, string name) => (Method, Name) = (method, name);

    /// <summary>Every method, in the order of <see cref="SolveMethod"/>.</summary>
    public static IReadOnlyList<MethodTraits> All { get; } = Array.AsReadOnly(Table);

    /// <summary>The method that these traits describe.</summary>
    public SolveMethod Method { get; }

    /// <summary>Its name in results, in saved files and on the command line, such as <c>gauss-newton</c>.</summary>
    public string Name { get; }

    /// <summary>Whether it fits a network. Such a method takes a budget of iterations, and its solution can be saved.</summary>
    public bool HasNetwork { get; private init; }

    /// <summary>Whether it trains by gradient descent. Such a method takes a backend, a precision and a checkpoint.</summary>
    public bool Trains => Aggregation is not null;

    /// <summary>Whether it simulates histories. Such a method takes a number of samples in place of a tolerance.</summary>
    public bool Simulates => Solver is null;

    /// <summary>
    /// Whether it trains a network to guide its histories. Such a method takes a backend, a precision and a budget of iterations.
    /// </summary>
    public bool IsGuided { get; private init; }

    /// <summary>Whether it solves semi-Markov models: those with a transition that happens after a delay.</summary>
    public bool TakesDelays => Simulates || SemiMarkovSolver is not null;

    /// <summary>How it combines its tasks' gradients, if it trains.</summary>
    internal Aggregation? Aggregation { get; private init; }

    /// <summary>Whether it aims at the default tolerance when none is given. The others run a budget.</summary>
    internal bool WorksToTolerance => !Trains && !Simulates;

    /// <summary>The most states of a plant's joint chain that it solves in seconds; null if no method is quicker.</summary>
    internal int? JointStates { get; private init; }

    /// <summary>The least memory that it needs for a Markov chain; null if that is not known.</summary>
    internal Footprint? Footprint { get; private init; }

    private Func<ChainProblem, Trajectory>? Solver { get; init; }

    private Func<ChainProblem, Trajectory>? SemiMarkovSolver { get; init; }

    private Func<ChainProblem, Trajectory>? LargeChainSolver { get; init; }

    private Action? ComputeTables { get; init; }

    /// <summary>The traits of a method.</summary>
    /// <exception cref="ModelException">The value is not a method.</exception>
    public static MethodTraits Of(SolveMethod method) =>
        (uint)method < Table.Length ? Table[(int)method] : throw new ModelException($"{method} is not a method.");

    /// <summary>The method with a <see cref="Name"/>, or null if there is none.</summary>
    public static MethodTraits? Named(string name) => Array.Find(Table, traits => traits.Name == name);

    /// <summary>
    /// Computes the method's tables of constants, which are the same for every model. The first solve does so otherwise, so
    /// a program that is short of time can call this on another thread while it reads its model.
    /// </summary>
    public void WarmUp() => ComputeTables?.Invoke();

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal Trajectory Solve(ChainProblem problem) =>
        LargeChainSolver is not null && LargeChains.Includes(problem.Chain) ? LargeChainSolver(problem) : SolveWhole(problem);

    /// <summary>Solves the chain as it stands, if there is room for it.</summary>
    internal Trajectory SolveWhole(ChainProblem problem) => MemoryCheck.Solve(
        problem, this, (problem.Chain.IsSemiMarkov ? SemiMarkovSolver : Solver)
            ?? throw new ModelException($"the method {Name} does not solve such a chain."));

    /// <summary>
    /// The method to name in a result. If <see cref="SolveMethod.Auto"/> took both, it is the one with no network.
    /// </summary>
    internal SolveMethod ThatRan(bool hasUniformized) =>
        Method != SolveMethod.Auto ? Method : hasUniformized ? SolveMethod.Uniformization : SolveMethod.GaussNewton;

    private static Trajectory FitSmallChain(ChainProblem problem) => Of(SolveMethod.GaussNewton).SolveWhole(problem);

    private static MethodTraits Trained(SolveMethod method, string name, Aggregation aggregation) => new(method, name)
    {
        Solver = problem => NetworkSolver.Solve(problem, aggregation),
        Aggregation = aggregation,
        HasNetwork = true,
        JointStates = TrainedJointStates,
    };
}
