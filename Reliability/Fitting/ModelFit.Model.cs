using MssPinn.Reliability.Fitting;
using MssPinn.Reliability.Fitting.Searching;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Formats.Json;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability;

public sealed partial class ModelFit
{
    // From here on, taking two estimates as independent misstates the variance of their sum or difference by half or more.
    private const double StrongCorrelation = 0.5;
    private const int MostPairsNamed = 5;

    // The 95th percentile of the standard normal distribution, which defines an error factor.
    private const double ErrorFactorDeviations = 1.6448536269514722;

    private const double NearestToOne = 1 - 1e-12;

    private const string Provenance = "Fitted to ";
    private const string StatesNotSaved =
        $"A saved model has its file's own up states and start, not those of {Mention.Up}, {Mention.Down} or "
        + $"{Mention.Initial}.";

    /// <summary>
    /// The model with the estimates as its values, each with its uncertainty as a distribution; a JSON model also gets
    /// their correlations. One that the records do not determine has the value at which the search ended. A covariate keeps the
    /// model's own value.
    /// </summary>
    /// <exception cref="ModelException">The estimates are not valid with the model's own values of the covariates.</exception>
    public Model Model => field ??= Fitted();

    /// <summary>What <see cref="Model"/> and <see cref="WriteModel"/> lose of the fit.</summary>
    public IReadOnlyList<string> ModelWarnings => Mention.Plain(MarkedModelWarnings);

    internal IReadOnlyList<string> MarkedModelWarnings =>
    [
        .. problem.Model.Source?.Format == ModelFormat.Json ? [] : LostCorrelations(),
        .. Estimates.Where(estimate => estimate.Status != EstimateStatus.Estimated).Select(estimate =>
            $"The fitted model gives '{estimate.Name}' the value at which the search ended, which the records do not determine."),
        .. problem.Model.LoadOptions is { Up: null, Down: null, Initial: null } ? [] : new[] { StatesNotSaved },
    ];

    /// <summary>
    /// Writes the model's own JSON, in UTF-8, with the parameters and correlations of <see cref="Model"/>. All else stays as
    /// it was written.
    /// </summary>
    /// <param name="stream">It is left open.</param>
    /// <exception cref="ModelException">The model did not come from JSON.</exception>
    public void WriteModel(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        LoadOptions loaded = problem.Model.LoadOptions;
        if (problem.Model.Source is not { Format: ModelFormat.Json, Files: [var file, ..] })
            throw problem.Model.Location.Error(
                $"only a JSON model can be written with its fitted values; give them with {Mention.Values}.");
        var written = new Dictionary<string, Element>();
        var certain = new HashSet<string>();
        foreach (Parameter parameter in Model.Parameters)
        {
            (string name, double value) = (parameter.Name, parameter.Value);
            if (Array.IndexOf(problem.Estimated, name) is >= 0 and int i)
                written[name] = ParameterJson.Write(value, Uncertainty(i), Describe(parameter, Estimates[i]));
            else if (loaded.Values.ContainsKey(name) || loaded.Ranges.ContainsKey(name))
            {
                Distribution? distribution = parameter.Distribution?.Admits(value) == true ? parameter.Distribution : null;
                written[name] = ParameterJson.Write(value, distribution, parameter.Description);
                if (distribution is null)
                    certain.Add(name);
            }
        }
        ParameterEditor.Write(stream, Correlated(file.Utf8, certain), written);
    }

    private Model Fitted()
    {
        LoadOptions options = problem.Model.LoadOptions;
        var (values, ranges) =
            (new Dictionary<string, double>(options.Values), new Dictionary<string, Distribution>(options.Ranges));
        foreach ((int i, string name) in problem.Estimated.Index())
        {
            values[name] = diagnosis.Values[i];
            if (Uncertainty(i) is Distribution uncertainty)
                ranges[name] = uncertainty;
            else
                ranges.Remove(name);
        }
        ModelSource? source = problem.Model.Source;
        if (source is { Format: ModelFormat.Json, Files: [SourceFile file, ..] })
            source = source with { Files = [new(file.Path, Correlated(file.Utf8, [])), .. source.Files.Skip(1)], Tree = null };
        return source?.With(options with { Values = values, Ranges = ranges }).Build() ?? problem.Model.With(values);
    }

    /// <summary>A model's text with the estimates' correlations, in place of any that they had.</summary>
    /// <param name="utf8">The text.</param>
    /// <param name="certain">Other parameters that have lost their distributions, and so their correlations.</param>
    private byte[] Correlated(byte[] utf8, HashSet<string> certain)
    {
        bool Stays(string name) => !problem.Estimated.Contains(name) && !certain.Contains(name);

        // Each distribution rises with its coordinate, so the coordinates are the normal scores.
        string[] names = [.. problem.Estimated.Where((_, i) => Uncertainty(i) is not null)];
        IEnumerable<Correlation> pairs = names.SelectMany((_, i) => names.Skip(i + 1),
            (a, b) => new Correlation(a, b, Math.Clamp(Correlation(a, b)!.Value, -NearestToOne, NearestToOne)));
        return CorrelationEditor.Replace(
            utf8, [.. problem.Model.Correlations.Select(pair => Stays(pair.First) && Stays(pair.Second))], [.. pairs]);
    }

    /// <summary>The distribution that a model file can hold, and that is nearest to the normal one of a coordinate.</summary>
    private Distribution? Uncertainty(int i)
    {
        (Scale scale, double z, double error) =
            (diagnosis.Scales[i], diagnosis.Top.At.Point[i], Math.Sqrt(diagnosis.Covariance[i, i]));
        if (Estimates[i] is not { StandardError: > 0 and double standardError, Value: double value })
            return null;
        if (scale.IsSigned)
            return Distribution.Normal(value, standardError);
        if (scale == Scale.Positive)
            return Math.Exp(ErrorFactorDeviations * error) is var factor && double.IsFinite(value * factor)
                ? Distribution.LogNormal(value, factor)
                : null;

        // A lognormal probability would pass 1. A uniform distribution has the same deviation if it reaches √3 of them each way.
        (double low, double high) = (scale.At(z - (Math.Sqrt(3) * error)).Value, scale.At(z + (Math.Sqrt(3) * error)).Value);
        return low < high && double.IsFinite(high) ? Distribution.Uniform(low, high) : null;
    }

    private string Describe(Parameter parameter, ParameterEstimate estimate)
    {
        string source = Path.GetFileName(problem.Records.FilePath) ?? "records";
        string? warning = Warnings.FirstOrDefault(note => note.StartsWith($"'{estimate.Name}'", StringComparison.Ordinal));
        string finding = estimate.Status == EstimateStatus.Estimated
            ? $"95% interval {Digits.General(estimate.Low)} to {Digits.General(estimate.High)}."
            : $"not determined. {warning ?? Warnings[^1]}";

        // What an earlier fit wrote is out of date.
        return $"{parameter.Description?.Split(Provenance)[0].TrimEnd()} {Provenance}{source}: {finding}".TrimStart();
    }

    private IEnumerable<string> LostCorrelations()
    {
        string[] names = problem.Estimated;
        string[] pairs =
        [
            .. names.SelectMany((a, i) => names.Skip(i + 1), (a, b) => (a, b, Value: Correlation(a, b) ?? 0))
                .Where(pair => Math.Abs(pair.Value) >= StrongCorrelation).OrderByDescending(pair => Math.Abs(pair.Value))
                .Select(pair => $"'{pair.a}' with '{pair.b}' ({Digits.General(pair.Value, 3)})"),
        ];
        if (pairs.Length > 0)
        {
            yield return $"Some estimates are strongly correlated: {string.Join(", ", pairs.Take(MostPairsNamed))}"
                + (pairs.Length > MostPairsNamed ? $" and {pairs.Length - MostPairsNamed} more pairs" : "")
                + ". Only a JSON model keeps that, so a study of this one may show too much spread or too little.";
        }
    }
}
