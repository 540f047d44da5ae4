using System.Text.Json;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Studies;

/// <summary>
/// A study for programs and spreadsheets, with every digit. A column of the CSV is named as its key in the JSON.
/// </summary>
internal static class StudyData
{
    private static readonly (string Key, Func<Spread, double> Of)[] Statistics =
    [
        ("mean", spread => spread.Mean), ("p05", spread => spread.Percentile(5)), ("p50", spread => spread.Percentile(50)),
        ("p95", spread => spread.Percentile(95)), ("meanError", spread => spread.MeanError),
        ("nominal", spread => spread.Nominal),
    ];

    private static readonly (string Key, Func<Sensitivity, double> Of)[] Indices =
    [
        ("first", index => index.First), ("total", index => index.Total),
        ("firstError", index => index.FirstError), ("totalError", index => index.TotalError),
    ];

    public static void Write(Utf8JsonWriter json, Study study, StudyTarget[] targets, IEnumerable<string> notes)
    {
        json.Outcome(study.Status, study.MethodName, study.Options.Backend.Name, study.Iterations);
        json.WriteNumber("samples", study.SampleCount);
        json.Number("seconds", study.Seconds);
        json.Strings("notes", notes);
        Object(json, "validation", () => WriteValidation(json, study));
        Object(json, "parameters", () => WriteParameters(json, study));
        json.Series("times", study.Times);
        WriteResults(json, study, study.Results, depth: 0);
        WriteTargets(json, study, targets);
        WriteSensitivity(json, study);
    }

    /// <summary>A row for each time. What is one number stands in the row of the latest time.</summary>
    public static void Write(CsvWriter csv, Study study, StudyTarget[] targets)
    {
        List<(string Name, bool IsSeries, Func<double, double> At)> columns = [("time", true, time => time)];
        ILookup<bool, StudiedResult> leads = study.Results.ToLookup(
            result => study.LeadingMeasures?.Contains(result.Measure) ?? result.Measure != Measure.Rewards);
        AddStatistics(leads[true]);
        foreach (StudyTarget target in targets)
            Add($"P({target.Miss})", study.Find(target.Key)!, target.MissProbability);
        StudiedResult explained = study.SensitivityResult;
        foreach ((int i, ParameterRange range) in study.Parameters.Index())
            Add($"{explained.Key}.derivatives.{range.Name}", explained, spread => spread.Derivatives[i]);
        foreach (Sensitivity index in study.Sensitivities)
        {
            foreach ((string key, Func<Sensitivity, double> of) in Indices)
                columns.Add(($"sobol.{index.Name}.{key}", false, _ => of(index)));
        }
        AddStatistics(leads[false]);

        double latest = study.Times.Max();
        csv.Row(columns.Select(column => column.Name));
        foreach (double time in study.Times)
            csv.Row(columns.Select(column => column.IsSeries || time == latest ? column.At(time) : (object?)null));

        void Add(string name, StudiedResult result, Func<Spread, double> of) =>
            columns.Add((name, result.VariesWithTime, time => of(study.Of(result, time))));

        void AddStatistics(IEnumerable<StudiedResult> results)
        {
            foreach (StudiedResult result in results)
                Array.ForEach(Statistics, statistic => Add($"{result.Key}.{statistic.Key}", result, statistic.Of));
        }
    }

    private static void Object(Utf8JsonWriter json, string name, Action writeMembers)
    {
        json.WriteStartObject(name);
        writeMembers();
        json.WriteEndObject();
    }

    /// <summary>A series, or one number for a measure of the whole mission.</summary>
    private static void Values(Utf8JsonWriter json, string name, Study study, StudiedResult result, Func<Spread, double> of)
    {
        if (result.VariesWithTime)
            json.Series(name, [.. study.Times.Select(time => of(study.Of(result, time)))]);
        else
            json.Number(name, of(study.Of(result)));
    }

    private static void WriteValidation(Utf8JsonWriter json, Study study)
    {
        json.Number("maxError", (study.Validation ?? study.PolynomialValidation)?.MaxError ?? study.ErrorBound);
        if ((study.Validation ?? study.PolynomialValidation ?? study.SpotCheck) is not Validation found)
            return;
        json.Number("relativeError", found.RelativeError);
        json.WriteNumber("points", found.Points);
    }

    private static void WriteParameters(Utf8JsonWriter json, Study study)
    {
        foreach (ParameterRange range in study.Parameters)
        {
            Object(json, range.Name, () =>
            {
                json.Number("value", range.Value);
                json.Number("min", range.Min);
                json.Number("max", range.Max);
                json.Number("excluded", range.Excluded);
            });
        }
    }

    private static void WriteResults(Utf8JsonWriter json, Study study, IEnumerable<StudiedResult> results, int depth)
    {
        foreach (IGrouping<string, StudiedResult> under in results.GroupBy(result => result.Path[depth]))
        {
            json.WriteStartObject(under.Key);
            if (under.First().Path.Count == depth + 1)
                WriteResult(json, study, under.First());
            else
                WriteResults(json, study, under, depth + 1);
            json.WriteEndObject();
        }
    }

    private static void WriteResult(Utf8JsonWriter json, Study study, StudiedResult result)
    {
        foreach ((string key, Func<Spread, double> of) in Statistics)
            Values(json, key, study, result, of);
        Object(json, "derivatives", () =>
        {
            foreach ((int i, ParameterRange range) in study.Parameters.Index())
                Values(json, range.Name, study, result, spread => spread.Derivatives[i]);
        });
    }

    private static void WriteTargets(Utf8JsonWriter json, Study study, StudyTarget[] targets)
    {
        if (targets.Length == 0)
            return;
        json.WriteStartArray("targets");
        foreach (StudyTarget target in targets)
        {
            json.WriteStartObject();
            json.WriteString("measure", study.Find(target.Key)!.Key);
            json.Number("value", target.Value);
            Values(json, "missProbability", study, study.Find(target.Key)!, target.MissProbability);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteSensitivity(Utf8JsonWriter json, Study study)
    {
        if (study.Sensitivities.Count == 0)
            return;
        Object(json, "sensitivity", () =>
        {
            json.WriteString("measure", study.SensitivityResult.Key);
            if (study.SensitivityResult.VariesWithTime)
                json.Number("time", study.Times.Max());
        });
        ByParameter("sobol", Indices);
        ByParameter("tornado", [("low", index => index.Low), ("high", index => index.High)]);

        void ByParameter(string name, (string Key, Func<Sensitivity, double> Of)[] members) => Object(json, name, () =>
        {
            foreach (Sensitivity index in study.Sensitivities)
                Object(json, index.Name, () => Array.ForEach(members, member => json.Number(member.Key, member.Of(index))));
        });
    }
}
