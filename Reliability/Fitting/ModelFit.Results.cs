using System.Text.Json;
using MssPinn.Reliability.Fitting.Reading;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability;

public sealed partial class ModelFit
{
    /// <summary>Writes one JSON object in UTF-8, with every digit, as <c>msspinn fit --format json</c> does.</summary>
    /// <param name="stream">It is left open.</param>
    /// <param name="reword">As <see cref="ResultOptions.Reword"/>.</param>
    public void WriteJson(Stream stream, Func<string, string>? reword = null) =>
        WriteJsonWith(reword is null ? Notes : Notes.Select(reword), stream);

    internal void WriteJsonWith(IEnumerable<string> notes, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Json.WriteObject(stream, json =>
        {
            json.WriteString("model", problem.Model.Name);
            json.WriteString("timeUnit", problem.Model.TimeUnit);
            json.WriteString("status", Status.Name());
            WriteEstimates(json);
            json.Number("logLikelihood", LogLikelihood);
            json.Number("aic", Aic);
            WriteCorrelations(json);
            WritePredictions(json);
            WriteRecords(json);
            json.Number("seconds", Seconds);
            json.Strings("notes", notes);
        });
    }

    /// <summary>Writes a row for each estimate and prediction, as <c>msspinn fit --format csv</c> does, and no notes.</summary>
    /// <param name="writer">It is left open.</param>
    public void WriteCsv(TextWriter writer)
    {
        var csv = new CsvWriter(writer ?? throw new ArgumentNullException(nameof(writer)));
        csv.Row(["parameter", "value", "standardError", "low", "high", "status", "logLikelihood", "aic",
            .. Estimates.Select(e => $"correlations.{e.Name}")]);
        foreach (ParameterEstimate e in Estimates)
        {
            csv.Row(
                [e.Name, e.Value, e.StandardError, e.Low, e.High, NameOf(e.Status), LogLikelihood, Aic,
                    .. Estimates.Select(other => Correlation(e.Name, other.Name))]);
        }
        if (Predictions is null)
            return;
        foreach ((double time, Prediction reliability) in Predictions.Times.Zip(Predictions.Reliability))
            Row($"reliability({Digits.Exact(time)})", reliability);
        Row("b10Life", Predictions.B10Life);
        Row("mttf", Predictions.Mttf);

        void Row(string key, Prediction p) => csv.Row(
            [$"predictions.{key}", p.Value, null, p.Low, p.High, "predicted", LogLikelihood, Aic,
                .. new object?[Estimates.Count]]);
    }

    private static string NameOf(EstimateStatus status) => status switch
    {
        EstimateStatus.Estimated => "estimated",
        EstimateStatus.NotIdentified => "not-identified",
        EstimateStatus.AtLowerLimit => "at-lower-limit",
        EstimateStatus.AtUpperLimit => "at-upper-limit",
        _ => "not-converged",
    };

    private void WriteEstimates(Utf8JsonWriter json)
    {
        json.WriteStartObject("estimates");
        foreach (ParameterEstimate estimate in Estimates)
        {
            json.WriteStartObject(estimate.Name);
            json.Number("value", estimate.Value);
            json.Number("standardError", estimate.StandardError);
            json.Number("low", estimate.Low);
            json.Number("high", estimate.High);
            json.WriteString("status", NameOf(estimate.Status));
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }

    private void WriteCorrelations(Utf8JsonWriter json)
    {
        json.WriteStartObject("correlations");
        foreach (string first in problem.Estimated)
        {
            json.WriteStartObject(first);
            foreach (string second in problem.Estimated)
                json.Number(second, Correlation(first, second));
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }

    private void WritePredictions(Utf8JsonWriter json)
    {
        if (Predictions is null)
            return;
        json.WriteStartObject("predictions");
        json.Series("times", Predictions.Times);
        json.WriteStartObject("reliability");
        json.Series("value", [.. Predictions.Reliability.Select(prediction => prediction.Value)]);
        json.Series("low", [.. Predictions.Reliability.Select(prediction => prediction.Low)]);
        json.Series("high", [.. Predictions.Reliability.Select(prediction => prediction.High)]);
        json.WriteEndObject();
        foreach ((string key, Prediction life) in new[] { ("b10Life", Predictions.B10Life), ("mttf", Predictions.Mttf) })
        {
            json.WriteStartObject(key);
            json.Number("value", life.Value);
            json.Number("low", life.Low);
            json.Number("high", life.High);
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }

    private void WriteRecords(Utf8JsonWriter json)
    {
        json.WriteStartObject("records");
        json.WriteString("kind", Kind.ToString().ToLowerInvariant());
        json.WriteNumber("rows", RowCount);
        json.WriteNumber("units", UnitCount);
        json.Strings("covariates", Covariates);
        json.WriteStartObject("columns");
        foreach (RecordColumn column in Columns.Where(column => column.Role is not null))
            json.WriteString(Column.NameOf(column.Role!.Value), column.Heading);
        json.WriteEndObject();
        json.WriteStartObject("covariateColumns");
        foreach (RecordColumn column in Columns)
        {
            foreach (string parameter in column.Parameters)
                json.WriteString(parameter, column.Heading);
        }
        json.WriteEndObject();
        json.Strings("ignoredColumns", Columns.Where(column => column is { Role: null, Parameters: [] })
            .Select(column => column.Heading));
        json.WriteEndObject();

        json.WriteStartObject("transitions");
        foreach (IGrouping<string, ObservedTransition> from in Transitions.GroupBy(transition => transition.From))
        {
            json.WriteStartObject(from.Key);
            foreach (ObservedTransition transition in from)
                json.WriteNumber(transition.To, transition.Count);
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }
}
