using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Tests;

/// <summary>Small chains for the tests of a method, and the measure of its error.</summary>
internal static class ChainCases
{
    /// <summary>Two states, up and down.</summary>
    public static Model Unit(double horizon, string failure, string repair = "0") => new ModelBuilder("Unit").Horizon(horizon)
        .State("up", up: true).State("down", up: false)
        .Transition("up", "down", failure).Transition("down", "up", repair).Build();

    public static Model Example(string name) => Model.Load(Repository.Example(name + ".json"));

    /// <summary>Asks for the probability of each state of the model's first chain.</summary>
    public static ChainProblem Problem(Model model, MethodOptions? options = null) =>
        Problem(model.Components[0].ToChain(model.ParameterValues()), model.Horizon!.Value, options);

    public static ChainProblem Problem(Chain chain, double horizon, MethodOptions? options = null) =>
        new(chain, horizon, Readout.OfStates(chain.StateCount), (options ?? new()) with { Threads = 1 });

    public static double[] At(this Trajectory trajectory, double time, int outputs)
    {
        var values = new double[outputs];
        trajectory.Evaluate(time, values);
        return values;
    }

    /// <summary>The largest 1-norm of the error, at even times and at times that close in on zero. NaN if any value is.</summary>
    public static double ErrorAgainst(this Trajectory trajectory, Func<double, double[]> exact)
    {
        double horizon = trajectory.Mesh[^1].Time, worst = 0;
        for (int i = -60; i <= 200; i++)
        {
            double time = horizon * (i < 0 ? Math.Pow(2, i / 2.0) : i / 200.0);
            double[] truth = exact(time);
            worst = Math.Max(worst, trajectory.At(time, truth.Length).Zip(truth, (a, b) => Math.Abs(a - b)).Sum());
        }
        return worst;
    }

    /// <summary>The closed form of the paper's Example 1 at a time, and of Example 2 at the square of a time.</summary>
    public static double[] Propulsion(double time)
    {
        const double Gamma = 2.8e-5, Lambda = 7.26e-5;
        double full = Math.Exp(-(2 * Gamma + Lambda) * time), half = 2 * (Math.Exp(-(Gamma + Lambda) * time) - full);
        return [full, half, 1 - full - half];
    }

    /// <summary>The closed form of a unit that starts up.</summary>
    public static double[] Repairable(double failure, double repair, double time)
    {
        double down = failure / (failure + repair) * (1 - Math.Exp(-(failure + repair) * time));
        return [1 - down, down];
    }

    /// <summary>The product form of Example 3: the probabilities of the levels 0, 1.5, 1.8, 2 and 3.5.</summary>
    public static double[] FlowLevels(double time)
    {
        double a = Repairable(7, 100, time)[0], b = Repairable(10, 80, time)[0];

        // The third pipe's rates have the eigenvalues −(247 ± √3129)/2, and its distribution starts with known slopes.
        double fast = -(247 + Math.Sqrt(3129)) / 2, slow = -(247 - Math.Sqrt(3129)) / 2;
        double Pipe(double start, double slope, double limit) => limit
            + ((slope - fast * (start - limit)) * Math.Exp(slow * time)
                - (slope - slow * (start - limit)) * Math.Exp(fast * time))
            / (slow - fast);
        double full = Pipe(1, -10, 13200 / 14470.0), partial = Pipe(0, 10, 1200 / 14470.0);
        double[] flowing = [a * (1 - b) * (full + partial), b * partial, (1 - a) * b * full, a * b * full];
        return [1 - flowing.Sum(), .. flowing];
    }
}
