using System.Globalization;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Benchmarks.Compiled;

/// <summary>A run of CVODE that met the accuracy.</summary>
internal sealed record CvodeRun(string LinearSolver, double Relative, double Absolute, double Seconds);

/// <summary>SUNDIALS' CVODE, through Peers/cvode_transient.c. It needs a C compiler and Debian's libsundials-dev.</summary>
internal sealed class CvodePeer
{
    private const int MostDenseStates = 200;
    private const double LongestSolve = 60, RepeatSeconds = 0.5;

    // A setting that takes this many times the best one's time so far is given up.
    private const double Patience = 1.2;

    private readonly string work;

    public CvodePeer(string work)
    {
        this.work = work;
        string source = Path.Combine(AppContext.BaseDirectory, "Peers", "cvode_transient.c");
        Programs.Run(work, "cc", $"-O3 -march=native -I/usr/include/suitesparse -o cvode \"{source}\" "
            + "-lsundials_cvode -lsundials_nvecserial -lsundials_sunlinsolklu");
    }

    /// <summary>
    /// The fastest of its linear solvers and tolerances whose first output at the horizon is within the accuracy. Unlike a
    /// user, the search knows the true value.
    /// </summary>
    public CvodeRun Best(ChainProblem problem, double truth, double accuracy)
    {
        Write(problem);
        CvodeRun? best = null;
        foreach (string solver in problem.Chain.StateCount <= MostDenseStates ? ["dense", "klu"] : new[] { "gmres", "klu" })
        {
            foreach (double floor in new[] { 1e-2, 1e-4, 1e-6 })
            {
                for (double relative = 1e-2; relative > 1e-12; relative /= Math.Sqrt(10))
                {
                    double limit = Patience * best?.Seconds ?? LongestSolve;
                    if (Solve(new(solver, relative, floor * relative, 0), limit, 0) is not (double value, CvodeRun run))
                        break;
                    if (Math.Abs(value - truth) > accuracy)
                        continue;
                    best = best?.Seconds < run.Seconds ? best : run;
                    break;
                }
            }
        }
        return best ?? throw new InvalidOperationException("CVODE reached the accuracy under no setting.");
    }

    /// <summary>The median seconds of a setting on the chain of the last search.</summary>
    public double Time(CvodeRun setting) => Solve(setting, LongestSolve, RepeatSeconds)!.Value.Run.Seconds;

    private (double Value, CvodeRun Run)? Solve(CvodeRun setting, double limit, double repeat)
    {
        // The first solve of a process is the slowest, and is no measure of a short one.
        const double ShortestRepeat = 0.05;
        repeat = Math.Max(repeat, ShortestRepeat);
        string arguments = FormattableString.Invariant(
            $"chain {setting.LinearSolver} {setting.Relative} {setting.Absolute} {limit + 1e-3} {repeat}");
        return Programs.Run(work, Path.Combine(work, "cvode"), arguments).Output.Split(' ') is [string value, string seconds]
            ? (Number(value), setting with { Seconds = Number(seconds) })
            : null;

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    private void Write(ChainProblem problem)
    {
        RateMatrix rates = problem.Chain.Phases(problem.Horizon).Single().Generator.Constant, into = rates.Transposed;
        int states = rates.StateCount;
        List<int> starts = [0], columns = [], diagonals = [];
        List<double> values = [];
        for (int state = 0; state < states; state++)
        {
            var row = Enumerable.Range(into.RowStarts[state], into.RowStarts[state + 1] - into.RowStarts[state])
                .Select(k => (Column: into.Columns[k], Value: into.Values[k])).Append((state, -rates.RowSums[state]));
            foreach ((int column, double value) in row.Order())
            {
                if (column == state)
                    diagonals.Add(columns.Count);
                columns.Add(column);
                values.Add(value);
            }
            starts.Add(columns.Count);
        }
        var weights = new double[states];
        foreach ((int state, double weight) in problem.Readout[0].States.Zip(problem.Readout[0].Weights))
            weights[state] = weight;

        using var file = new BinaryWriter(File.Create(Path.Combine(work, "chain")));
        foreach (int number in (int[])[states, .. starts, .. columns, .. diagonals])
            file.Write(number);
        foreach (double number in (double[])[.. values, .. problem.Chain.Initial, .. weights, problem.Horizon])
            file.Write(number);
    }
}
