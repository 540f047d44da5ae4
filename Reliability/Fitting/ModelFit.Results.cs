using System.Text.Json;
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
            WriteRecords(json);
            json.Number("seconds", Seconds);
            json.Strings("notes", notes);
        });
    }

    /// <summary>Writes a header and a row for each estimate, as <c>msspinn fit --format csv</c> does. It has no notes.</summary>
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

    private void WriteRecords(Utf8JsonWriter json)
    {
        json.WriteStartObject("records");
        json.WriteString("kind", Kind.ToString().ToLowerInvariant());
        json.WriteNumber("rows", RowCount);
        json.WriteNumber("units", UnitCount);
        json.Strings("covariates", Covariates);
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
