using System.Text.Json;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Results;

/// <summary>The results for scripts, with every digit: the solve, the numbers, the times, the series and the errors.</summary>
internal static class ResultJson
{
    public static void Write(Stream stream, ResultSet results, CancellationToken cancellation)
    {
        // Before the first byte, so that an interruption leaves no half of a document.
        double[][] values = TimeGrid.Values(results.All, results.Times, cancellation);
        double[]?[] errors = ResultErrors.Rows(results, cancellation);
        Solution solution = results.Solution;
        var tree = ResultTree.Of(results.All, result => results[result].Measure != Measure.CutSets);
        Json.WriteObject(stream, json =>
        {
            WriteSolve(json, results);
            tree.Write(json, values, solution.Levels, series: false);
            RiskResults.WriteCutSets(json, results);
            WriteWays(json, solution.WaysOfFailing);
            if (results.Properties is not null)
                PropertyWriting.WriteArray(json, results.Properties);
            WriteTimes(json, results);
            tree.Write(json, values, solution.Levels, series: true);
            if (solution.HasEstimates)
                WriteIntervals(json, results);
            WriteErrors(json, results, errors);
        });
    }

    private static void WriteSolve(Utf8JsonWriter json, ResultSet results)
    {
        Solution solution = results.Solution;
        json.Heading(solution.Model);
        json.Number("horizon", solution.Horizon);
        json.Parameters(results.Properties?.Values ?? solution.Model.Values);
        json.Outcome(solution.Status, solution.MethodName, solution.BackendName, solution.Iterations);
        json.Number("seconds", solution.Seconds);
        json.Number("stateCount", solution.StateCount);
        if (solution.ErrorBound is double bound)
            json.Number("errorBound", bound);
        if (solution.ErrorBoundBeforeTraining is double before)
            json.Number("errorBoundBeforeTraining", before);
        if (results.Check is { Errors.Count: > 0 } check)
            json.Number("measuredError", check.MeasuredError);
        json.Strings("notes", results.Notes);
    }

    private static void WriteWays(Utf8JsonWriter json, IReadOnlyList<WayOfFailing> ways)
    {
        if (ways.Count == 0)
            return;
        json.WriteStartArray("waysOfFailing");
        foreach (WayOfFailing way in ways)
        {
            json.WriteStartObject();
            json.Strings("faults", way.Faults);
            json.Number("probability", way.Probability);
            json.Number("low", way.Interval.Low);
            json.Number("high", way.Interval.High);
            json.Number("share", way.Share);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteErrors(Utf8JsonWriter json, ResultSet results, double[]?[] errors)
    {
        var tree = ResultTree.Of(results.All, result => errors[result] is not null);
        json.WriteStartObject(ResultErrors.Key);
        tree.Write(json, errors!, results.Solution.Levels, series: false);
        tree.Write(json, errors!, results.Solution.Levels, series: true);
        json.WriteEndObject();
    }

    private static void WriteTimes(Utf8JsonWriter json, ResultSet results)
    {
        json.Series("times", results.Times);
        if (!results.Extrapolates)
            return;
        json.WriteStartArray("extrapolated");
        foreach (double time in results.Times)
            json.WriteBooleanValue(results.Solution.IsExtrapolation(time));
        json.WriteEndArray();
    }

    private static void WriteIntervals(Utf8JsonWriter json, ResultSet results)
    {
        json.WriteStartObject("intervals");
        foreach (MeasureResult result in results)
        {
            if (TimeGrid.Intervals(result, results.Times) is not var (low, high))
                continue;
            json.WriteStartObject(result.Key);
            WriteEnd(json, "low", result, low);
            WriteEnd(json, "high", result, high);
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }

    private static void WriteEnd(Utf8JsonWriter json, string name, MeasureResult result, double[] values)
    {
        if (result.VariesWithTime)
            json.Series(name, values);
        else
            json.Number(name, values[0]);
    }
}
