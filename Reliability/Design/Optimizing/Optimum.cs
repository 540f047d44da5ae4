using System.Collections.ObjectModel;
using System.Text.Json;
using MssPinn.Reliability.Design.Optimizing;
using MssPinn.Reliability.Design.Points;
using MssPinn.Reliability.Design.Search;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability;

/// <summary>The best design that a search found, or the nearest to feasible if it found none. Immutable.</summary>
public sealed class Optimum
{
    private const int ProfilePoints = 121;

    private readonly Model model;
    private readonly DesignOptions ofSearch;

    internal Optimum(
        Model model, DesignOptions ofSearch, Goals goals, DesignVariable[] variables, DesignPoint point, ResultSet results)
    {
        (this.model, this.ofSearch, Point, Results) = (model, ofSearch, point, results);
        (ObjectiveKey, IsMaximum) = (goals.Objective, goals.Maximizes);
        (Variables, Constraints) = (Array.AsReadOnly(variables), Array.AsReadOnly(goals.Constraints));
        Best = new ReadOnlyDictionary<string, double>(
            new OrderedDictionary<string, double>(point.Parameters.Take(variables.Length)));
        AtLimit =
            [.. variables.Where(v => v.Min < v.Max && (Best[v.Name] == v.Min || Best[v.Name] == v.Max)).Select(v => v.Name)];
    }

    /// <summary>The value of each varied parameter.</summary>
    public IReadOnlyDictionary<string, double> Best { get; }

    /// <summary>The objective there.</summary>
    public double Objective => Point.Value(ObjectiveKey)!.Value;

    /// <summary>The objective's key in <see cref="Point"/>. That of a parameter is <c>parameters.NAME</c>.</summary>
    public string ObjectiveKey { get; }

    /// <summary>Whether the objective was to be made largest.</summary>
    public bool IsMaximum { get; }

    /// <summary>Whether it meets every constraint.</summary>
    public bool IsFeasible => Constraints.All(IsMet);

    /// <summary>What was varied, with the limits and the wholeness that the search used.</summary>
    public IReadOnlyList<DesignVariable> Variables { get; }

    /// <summary>The constraints, with their keys in <see cref="Point"/>.</summary>
    public IReadOnlyList<DesignConstraint> Constraints { get; }

    /// <summary>The parameters whose best value is one of their own limits, so that a wider range might do better.</summary>
    public IReadOnlyList<string> AtLimit { get; }

    /// <summary>Every parameter there, and each result at the horizon.</summary>
    public DesignPoint Point { get; }

    /// <summary>The results there at any time. Their solution's model has the best values.</summary>
    public ResultSet Results { get; }

    /// <summary>The methods of search that were used, by their usual names.</summary>
    public IReadOnlyList<string> Methods { get; internal init; } = [];

    /// <summary>The number of points that were tried.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>What the user should know of the search, and then of the solve at the best point.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    /// <summary>The wall time.</summary>
    public double Seconds { get; internal init; }

    private string StatusName => IsFeasible ? PointJson.StatusOf(Point) : "infeasible";

    /// <summary>The objective and the constraints over one parameter's range, with the others at their best.</summary>
    /// <param name="name">One of the varied parameters.</param>
    /// <param name="progress">Told of each point as it ends.</param>
    /// <param name="cancellationToken">Stops the sweep.</param>
    /// <exception cref="ArgumentException">It was not varied.</exception>
    public Sweep Profile(string name, IProgress<SolveProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        DesignVariable variable = Variables.FirstOrDefault(v => v.Name == name)
            ?? throw new ArgumentException($"'{name}' was not varied.", nameof(name));
        double[] values = [.. new Axis(variable.Min, variable.Max, variable.IsWhole).Spread(ProfilePoints), Best[name]];
        IEnumerable<SweepAxis> grid =
            Best.Select(v => new SweepAxis(v.Key, v.Key == name ? values.Distinct().Order() : [v.Value]));
        return model.Sweep(grid, ofSearch, progress, cancellationToken);
    }

    /// <summary>Writes one JSON object in UTF-8, with every digit, as <c>msspinn optimize --format json</c> does.</summary>
    public void WriteJson(Stream stream) => Json.WriteObject(stream ?? throw new ArgumentNullException(nameof(stream)), json =>
    {
        var points = new PointJson(json);
        points.WriteHeading(model, Results.Solution.Method, Seconds);
        json.WriteString("status", StatusName);
        json.Strings("search", Methods);
        json.Number("evaluations", Evaluations);
        json.Strings("notes", Notes);
        WriteAnswer(json);
        points.WriteParameters(Point);
        points.WriteResults(Point);
    });

    /// <summary>Writes a header and one row, as <c>msspinn optimize --format csv</c> does. It has no notes.</summary>
    public void WriteCsv(TextWriter writer)
    {
        var csv = new CsvWriter(writer ?? throw new ArgumentNullException(nameof(writer)));
        string[] keys = [.. Point.Layout.Columns.Select(column => column.Key)];
        int released = Point.Layout.Columns.Count(column => !column.IsLate);
        IEnumerable<string> best = Best.Keys.Select(name => $"best.{name}");
        csv.Row([.. best, "objective", .. keys[..released], "errorBound", "status", .. keys[released..]]);
        double[] values = [.. Point.Values];
        csv.Row([.. Best.Values, Objective, .. values[..released], Point.ErrorBound, StatusName, .. values[released..]]);
    }

    internal bool IsMet(DesignConstraint constraint) => constraint.IsMetBy(Point.Value(constraint.Key)!.Value);

    private void WriteAnswer(Utf8JsonWriter json)
    {
        json.WriteStartObject("best");
        foreach ((string name, double value) in Best)
            json.Number(name, value);
        json.WriteEndObject();
        json.WriteString(IsMaximum ? "maximize" : "minimize", ObjectiveKey);
        json.Number("objective", Objective);
        json.WriteBoolean("feasible", IsFeasible);
        json.Strings("atLimit", AtLimit);
        json.WriteStartArray("constraints");
        foreach (DesignConstraint constraint in Constraints)
        {
            json.WriteStartObject();
            json.WriteString("key", constraint.Key);
            json.Number(constraint.IsUpper ? "atMost" : "atLeast", constraint.Limit);
            json.Number("value", Point.Value(constraint.Key));
            json.WriteBoolean("met", IsMet(constraint));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
