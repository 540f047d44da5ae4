using MssPinn.Reliability.Design.Points;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability;

/// <summary>A model's results on a grid of parameter values. Immutable.</summary>
public sealed class Sweep
{
    // The writer keeps what it has not flushed, and a million rows make gigabytes.
    private const int FlushedBytes = 1 << 16;

    internal Sweep(Model model, SweepAxis[] axes, DesignPoint[] rows)
    {
        (Model, Axes, Rows) = (model, Array.AsReadOnly(axes), Array.AsReadOnly(rows));
        Keys = KeysOf(rows).AsReadOnly();
        Status = Array.Exists(rows, row => row.Status == SolveStatus.NotConverged) ? SolveStatus.NotConverged
            : Array.Exists(rows, row => row.Status == SolveStatus.Completed) ? SolveStatus.Completed
            : SolveStatus.Converged;
        FailedCount = rows.Count(row => row.Failure is not null);
    }

    /// <summary>The model, with the values that it was given before any was varied.</summary>
    public Model Model { get; }

    /// <summary>What was varied.</summary>
    public IReadOnlyList<SweepAxis> Axes { get; }

    /// <summary>One for each point of the grid. The last axis varies fastest.</summary>
    public IReadOnlyList<DesignPoint> Rows { get; }

    /// <summary>The keys of the results that any row has, in the order of a solve's.</summary>
    public IReadOnlyList<string> Keys { get; }

    /// <summary>How the worst of the solves ended. Points that failed do not count.</summary>
    public SolveStatus Status { get; }

    /// <summary>The number of rows with a <see cref="DesignPoint.Failure"/>.</summary>
    public int FailedCount { get; }

    /// <summary>The method that solved each point.</summary>
    public SolveMethod Method { get; internal init; }

    /// <summary>What the user should know. A note that holds for only some points says for how many.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The wall time.</summary>
    public double Seconds { get; internal init; }

    internal long ChainSolves { get; init; }

    /// <summary>Writes one JSON object in UTF-8, with every digit, as <c>msspinn sweep --format json</c> does.</summary>
    public void WriteJson(Stream stream) => Json.WriteObject(stream ?? throw new ArgumentNullException(nameof(stream)), json =>
    {
        var points = new PointJson(json);
        points.WriteHeading(Model, Method, Seconds);
        json.WriteString("status", Status.Name());
        json.Number("failed", FailedCount);
        json.Strings("notes", Notes);
        json.Strings("varied", Axes.Select(axis => axis.Name));
        json.WriteStartArray("rows");
        foreach (DesignPoint row in Rows)
        {
            json.WriteStartObject();
            points.WriteParameters(row);
            json.WriteString("status", PointJson.StatusOf(row));
            if (row.Failure is string failure)
                json.WriteString("error", failure);
            else
                points.WriteResults(row);
            json.WriteEndObject();
            if (json.BytesPending > FlushedBytes)
                json.Flush();
        }
        json.WriteEndArray();
    });

    /// <summary>Writes a header and a row for each point, as <c>msspinn sweep --format csv</c> does. It has no notes.</summary>
    public void WriteCsv(TextWriter writer)
    {
        var csv = new CsvWriter(writer ?? throw new ArgumentNullException(nameof(writer)));
        string[] late = [.. Keys.Where(key => Rows.First(row => row.Value(key) is not null).Find(key)!.IsLate)];
        string[] keys = [.. Axes.Select(axis => DesignPoint.ParameterPrefix + axis.Name), .. Keys.Except(late)];
        csv.Row([.. keys, "errorBound", "status", "error", .. late]);
        foreach (DesignPoint row in Rows)
        {
            object? Cell(string key) => row.Value(key);
            csv.Row([.. keys.Select(Cell), row.ErrorBound, PointJson.StatusOf(row), row.Failure, .. late.Select(Cell)]);
        }
    }

    // A result that only some points have, such as the B10 life, goes after the one that it follows there.
    private static List<string> KeysOf(DesignPoint[] rows)
    {
        var keys = new LinkedList<string>();
        var nodes = new Dictionary<string, LinkedListNode<string>>();
        foreach (PointLayout layout in rows.Select(row => row.Layout).Distinct())
        {
            LinkedListNode<string>? last = null;
            foreach (string key in layout.Columns.Select(column => column.Key))
                last =
                    nodes.GetValueOrDefault(key) ?? (nodes[key] = last is null ? keys.AddFirst(key) : keys.AddAfter(last, key));
        }
        return [.. keys];
    }
}
