using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Classical;

namespace MssPinn.PropertyTests.Reliability.Methods;

/// <summary>A problem with its true solution.</summary>
/// <param name="Problem">Its readout gives every state.</param>
/// <param name="Times">Where to compare.</param>
/// <param name="Truth">The distribution at a time.</param>
/// <param name="TruthError">How far that may itself be off, in the 1-norm.</param>
internal sealed record KnownProblem(ChainProblem Problem, double[] Times, Func<double, double[]> Truth, double TruthError)
{
    private const double Horizon = RandomSemiMarkov.Horizon;

    public static KnownProblem WithRates(ulong seed)
    {
        var chain = new RandomChain(seed);
        return new(chain.Problem with { WantsAllDigits = seed % 2 == 0 }, chain.Times, chain.Truth, chain.TruthError);
    }

    /// <summary>A chain with Erlang delays. Its truth is that of their phases, summed over each state's.</summary>
    public static KnownProblem WithDelays(ulong seed)
    {
        (Model delays, Model phases) = new RandomSemiMarkov(seed).OfErlangLaws();
        Trajectory exact = RadauSolver.Solve(ProblemOf(phases));
        string[] states = [.. delays.Components[0].StateNames];
        int[] owners = [.. phases.Components[0].StateNames.Select(name => Array.IndexOf(states, name.Split('.')[0]))];
        return new(ProblemOf(delays), [1e-5, 0.3, 2, 4.001, 7.3, Horizon], Truth, exact.Summary.ErrorBound!.Value);

        double[] Truth(double time)
        {
            double[] ofPhases = new double[owners.Length], ofStates = new double[states.Length];
            exact.Evaluate(time, ofPhases);
            for (int phase = 0; phase < owners.Length; phase++)
                ofStates[owners[phase]] += ofPhases[phase];
            return ofStates;
        }
    }

    public static KnownProblem Of(UniformCycle cycle) =>
        new(ProblemOf(cycle.Model) with { Horizon = cycle.Horizon, WantsAllDigits = true }, cycle.Times, cycle.Truth, 1e-15);

    private static ChainProblem ProblemOf(Model model)
    {
        Chain chain = model.Components[0].ToChain(model.ParameterValues());
        return new(chain, Horizon, Readout.OfStates(chain.StateCount), new MethodOptions { Tolerance = 1e-11, Threads = 1 });
    }
}
