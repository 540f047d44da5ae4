using System.Text.Json;
using MssPinn.Reliability.Results;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Design.Points;

/// <summary>Writes points under the keys of a solve's JSON, with one number where that has a series.</summary>
internal sealed class PointJson(Utf8JsonWriter json)
{
    public static string StatusOf(DesignPoint point) => point.Status?.Name() ?? "failed";

    public void WriteHeading(Model model, SolveMethod method, double seconds)
    {
        json.Heading(model);
        json.WriteString("method", MethodTraits.Of(method).Name);
        json.Number("seconds", seconds);
    }

    public void WriteParameters(DesignPoint point) =>
        json.Parameters(point.Layout.Parameters.Zip(point.ParameterValues.ToArray(), KeyValuePair.Create));

    public void WriteResults(DesignPoint point)
    {
        json.Number("horizon", point.Horizon);
        if (point.ErrorBound is double bound)
            json.Number("errorBound", bound);
        point.Layout.Tree.Write(json, column => point.Values[column]);
        if (Array.Exists(point.Layout.Columns, column => column.IsEstimate))
            WriteIntervals(point);
        json.WriteStartObject(ResultErrors.Key);
        point.Layout.Tree.Write(json, column => point.Errors[column]);
        json.WriteEndObject();
    }

    private void WriteIntervals(DesignPoint point)
    {
        json.WriteStartObject("intervals");
        foreach ((int i, Column column) in point.Layout.Columns.Index().Where(each => each.Item.IsEstimate))
        {
            (double low, double high) = column.IntervalOf(point.Values[i], point.Errors[i]);
            json.WriteStartObject(column.Key);
            json.Number("low", low);
            json.Number("high", high);
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }
}
