using System.Runtime.CompilerServices;
using MssPinn.Reliability;

if (RuntimeFeature.IsDynamicCodeSupported)
    throw new InvalidOperationException("This program is meant to run under Native AOT.");

Model model = Model.Parse("""
    {
      "horizon": 2,
      "states": [{"name": "up", "up": true}, {"name": "down", "up": false}],
      "initial": "up",
      "transitions": [{"from": "up", "to": "down", "rate": 1}, {"from": "down", "to": "up", "rate": "1 + 2"}]
    }
    """);
double exact = 0.75 + 0.25 * Math.Exp(-4);
foreach (SolveMethod method in Enum.GetValues<SolveMethod>())
{
    Solution solution = model.Solve(new SolveOptions
    {
        Method = method,
        Measures = [Measure.Availability],
        Iterations = method is SolveMethod.PCGrad or SolveMethod.Adam ? 2000 : null,
    });
    double error = Math.Abs(solution.Availability(1) - exact);
    double allowed = solution.ErrorBound ?? (solution.Interval(Measure.Availability, 1) is { } own ? own.High - own.Low : 0);
    if (solution.Status == SolveStatus.NotConverged || !(error <= allowed))
        throw new InvalidOperationException(
            $"{method} is {solution.Status}, with an error of {error} where {allowed} is allowed.");
}

// A rare failure, which takes the guide and its training.
Solution rare = Model.Parse("""
    {"horizon": 1, "components": [{"name": "units", "count": 3, "failureRate": 1e-3}], "demand": 1}
    """).Solve(new SolveOptions { Method = SolveMethod.ImportanceSampling, Measures = [Measure.Unreliability] });
double ratio = rare.Unreliability(1) / Math.Pow(1 - Math.Exp(-1e-3), 3);
if (rare.Status != SolveStatus.Converged || !(Math.Abs(ratio - 1) < 0.03) || rare.WaysOfFailing.Count != 1)
    throw new InvalidOperationException($"Importance sampling is {rare.Status}, at {ratio} times the truth.");

// The script writes these from the packages' readmes.
EngineReadme.Run();
ReliabilityReadme.Run();
