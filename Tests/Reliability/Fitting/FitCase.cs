using MssPinn.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Fitting;

namespace MssPinn.Tests.Reliability.Fitting;

/// <summary>A model with the states 0, 1 and so on, of which the last is down, and some records.</summary>
/// <param name="Parameters">As in "a=1 b=2". All are estimated, but those that the records have columns for.</param>
/// <param name="Transitions">As in "0>1 a*t; 1>2 after weibull(a, b)".</param>
/// <param name="Text">The records.</param>
internal sealed record FitCase(string Parameters, string Transitions, string Text)
{
    /// <summary>More keys of the model, each followed by a comma.</summary>
    public string More { get; init; } = "";

    /// <summary>States between commas, or "all".</summary>
    public string Exact { get; init; } = "";

    /// <summary>As in "time=runtime,count=".</summary>
    public string Columns { get; init; } = "";

    public DateTime? AsOf { get; init; }

    /// <summary>How many of the last states are down.</summary>
    public int DownStates { get; init; } = 1;

    public Model Model
    {
        get
        {
            string[][] transitions = [.. Transitions.Split("; ").Select(text => text.Split([' ', '>'], 3))];
            int last = transitions.SelectMany(parts => parts[..2]).Max(name => name[0] - '0');
            string states = string.Join(
                ", ", Enumerable.Range(0, last + 1)
                    .Select(i => $"{{'name': '{i}', 'up': {(i <= last - DownStates ? "true" : "false")}}}"));
            string ways =
                string.Join(", ", transitions.Select(parts => $"{{'from': '{parts[0]}', 'to': '{parts[1]}', " + parts[2] switch
                {
                    ['[', ..] => $"'rate': {parts[2]}}}",
                    ['a', 'f', 't', 'e', 'r', ' ', .. string law] => $"'after': '{law}'}}",
                    string rate => $"'rate': '{rate}'}}",
                }));
            string values =
                string.Join(", ", Parameters.Split(' ').Select(pair => "'" + pair.Replace("=", "': ", StringComparison.Ordinal)));
            string start = More.Contains("'initial'", StringComparison.Ordinal) ? "" : "'initial': '0',";
            string json = $"{{{More} {start} 'parameters': {{{values}}}, 'states': [{states}], 'transitions': [{ways}]}}";
            return Model.Parse(json.Replace('\'', '"'));
        }
    }

    public FitOptions Options => new()
    {
        Estimate = [.. Parameters.Split(' ').Select(pair => pair.Split('=')[0]).Except(Text.Split('\n')[0].Split(',', ';'))],
        Exact = Exact is "" or "all" ? [] : Exact.Split(','),
        CompleteHistories = Exact == "all",
        Columns = Columns.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(choice => choice.Split('='))
            .ToDictionary(parts => Enum.Parse<ColumnRole>(parts[0], ignoreCase: true), string? (parts) => parts[1]),
        AsOf = AsOf,
        Threads = 1,
    };

    public ModelFit Fit() => Model.Fit(Records.FromText(Text, "records.csv"), Options);

    public string Refusal() => Assert.Throws<ModelException>(Fit).Message;

    /// <summary>
    /// Asserts the log-likelihood at the stated values, and has the gradient checker confirm its derivatives there.
    /// </summary>
    public void HasLogLikelihood(double expected, double tolerance = 1e-11)
    {
        var problem = new FitProblem(Model, Records.FromText(Text), Options, default);
        Assert.Equal(expected, Evaluate([.. problem.Stated.Select(value => (Dual<double>)value)]).Value, tolerance);

        // In logarithms, so that a rate of any size gets a fitting step.
        GradientReport report = GradientCheck.Of(
            x => Evaluate([.. x.Zip(problem.Stated, (z, value) => value * Dual<double>.Exp(z))]),
            new double[problem.Stated.Length],
            new() { Tolerance = Math.Max(1e-7, 100 * tolerance) });
        Assert.True(report.Passed, report.ToString());

        Dual<double> Evaluate(Dual<double>[] values)
        {
            var slopes = new double[values.Length];
            var tally = problem.Likelihood.Evaluate(values, slopes, 1, default);
            return tally.Impossible > 0 ? double.NaN : new Dual<double>(tally.Sum.Value, slopes.Sum());
        }
    }
}
