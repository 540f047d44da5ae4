using MssPinn.Cli.Output;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Cli.Studies;

/// <summary>A study in the words and grids that the table and the report share.</summary>
internal sealed record StudyResult(Study Study, StudyTarget[] Targets)
{
    private const int LongestName = 60;

    public double Latest => Study.Times.Max();

    public IReadOnlyList<string> Notes { get; } = [.. Study.MarkedNotes.Select(Flags.Resolve)];

    public string Outline =>
        $"{Labels.Count(Study.Parameters.Count, "uncertain parameter")}, {Labels.Count(Study.SampleCount, "sample")}"
        + (Study.Model.IsTimeless ? "" : $"; horizon {Labels.Time(Study.Horizon)}{Labels.Unit(Study.Model)}");

    /// <summary>What the indices explain, such as "unavailability at t = 10".</summary>
    public string Explained => InSentence(Study.SensitivityResult) + When(Study.SensitivityResult);

    public List<(string Label, string Value)> Accuracy
    {
        get
        {
            List<(string, string)> facts = [];
            if (Study.Validation is Validation found)
            {
                facts.Add(
                    ("Largest error", Invariant($"{ErrorDigits.Bound(found.MaxError)}, against {found.Points} exact solves")));
                if (Study.Model.Demand is not null)
                    facts.Add(("Relative error", $"{Digits.General(100 * found.RelativeError, 2)}% of the unavailability"));
            }
            if (Study.PolynomialValidation is Validation fitted)
            {
                string percent = Digits.General(100 * fitted.RelativeError, 2);
                facts.Add(("Largest error", Invariant($"{percent}% of any result, against {fitted.Points} exact solves")));
            }
            if (Study.ErrorBound is double bound)
                facts.Add(("Error bound", $"{ErrorDigits.Bound(bound)}, the largest of any solve"));
            facts.Add(("Status", $"{Study.Status.Name()} ({Study.MethodName}, {Digits.General(Study.Seconds, 2)} s)"));
            return facts;
        }
    }

    public static string Label(StudiedResult result) => result.Path switch
    {
        [_, "cost", "cumulative"] => "Total cost",
        [_, string reward, "cumulative"] => $"Cumulative reward {reward}",
        [_, _, _, ..] => RewardLabels.Of(result.Path),
        _ => Labels.Of(result.Measure),
    };

    /// <summary>A result's label where it does not start a sentence. An abbreviation keeps its capitals.</summary>
    public static string InSentence(StudiedResult result) => Label(result) is [char first, >= 'a' and <= 'z', ..] and string label
        ? char.ToLowerInvariant(first) + label[1..]
        : Label(result);

    public StudiedResult Of(StudyTarget target) => Study.Find(target.Key)!;

    /// <summary>What it means to miss a target, with the result's label in place of its key.</summary>
    public string Miss(StudyTarget target) => InSentence(Of(target)) + target.Miss[target.Key.Length..];

    /// <summary>The time at which a series is summarised, to follow its label; nothing for any other result.</summary>
    public string When(StudiedResult result) =>
        result.VariesWithTime && !Study.Model.IsTimeless ? $" at t = {Labels.Time(Latest)}" : "";

    public static string Short(string name) => TextCells.Shorten(name, LongestName);

    public Grid Summary() => new(
        Study.Model.IsTimeless ? "At any time" : $"At t = {Labels.Time(Latest)}, or over the mission",
        ["Measure", "Mean", "5%", "Median", "95%"],
        [.. Study.Results.Select(result => Row(Short(Label(result)), result.Measure, Study.OfResult(result.Key)))]);

    public Grid OverTime(StudiedResult result) => new(
        Label(result),
        [Labels.TimeHeading(Study.Model), "Mean", "5%", "Median", "95%"],
        [.. Study.Times.Select(time => Row(Labels.Time(time), result.Measure, Study.OfResult(result.Key, time)))]);

    public Grid Missing(StudyTarget target) => new(
        $"Probability that {Miss(target)}",
        [Of(target).VariesWithTime ? Labels.TimeHeading(Study.Model) : "", "Probability"],
        [
            .. (Of(target).VariesWithTime ? Study.Times : [Latest]).Select(time => (string[])
                [Of(target).VariesWithTime ? Labels.Time(time) : "Over the mission", Chance(target, time)]),
        ]);

    /// <summary>Where no sample falls on one side, the rule of three says how likely that side could still be.</summary>
    public string Chance(StudyTarget target, double time)
    {
        Spread spread = Study.OfResult(target.Key, time);
        double chance = target.MissProbability(spread), unseen = Math.Min(1, Math.Ceiling(3e3 / Study.SampleCount) / 1e3);
        return spread.Percentile(0) == spread.Percentile(100) ? Digits.Exact(chance)
            : chance < unseen / 3 ? Invariant($"<{unseen:0.000}")
            : chance > 1 - (unseen / 3) ? Invariant($">{1 - unseen:0.000}")
            : Invariant($"{chance:0.000}");
    }

    /// <summary>The parameters, the weightiest first.</summary>
    public Grid Parameters()
    {
        Spread explained = Study.OfResult(Study.SensitivityResult.Key);
        var rows = Study.Parameters.Select(
            (range, i) => (Index: Study.Sensitivities.ElementAtOrDefault(i), Range: range, Place: i));
        return new(
            $"Sensitivity of {Explained}",
            ["Parameter", "First order", "Total", "Derivative", "Range"],
            [
                .. rows.OrderByDescending(row => row.Index?.Total).Select(row => (string[])
                [
                    Short(row.Range.Name),
                    row.Index is null ? "" : Invariant($"{Plain(row.Index.First)} ± {row.Index.FirstError:0.000}"),
                    row.Index is null ? "" : Invariant($"{Plain(row.Index.Total)} ± {row.Index.TotalError:0.000}"),
                    Digits.General(explained.Derivatives[row.Place], 3),
                    $"{Digits.General(row.Range.Min, 3)} to {Digits.General(row.Range.Max, 3)}",
                ]),
            ]);

        static string Plain(double index) => Invariant($"{Math.Round(index, 3) + 0.0:0.000}");
    }

    /// <summary>A statistic, with the digits that sampling and the method's own error leave it.</summary>
    public string Text(Measure measure, Spread spread, double value)
    {
        double width = spread.Percentile(95) - spread.Percentile(5);
        if (!(width > 0))
            return double.IsFinite(value) ? Digits.General(value, 4) : double.IsNaN(value) ? "-" : "infinite";

        double size = MeasureTraits.Of(measure).IsProbability ? Math.Min(value, 1 - value) : Math.Abs(value);
        double sampling = value == spread.Mean ? spread.MeanError : 2 * Math.Min(width, size) / Study.SampleCount;

        // Polynomials are also held to a thousandth of the samples' range, which is less than twice the width.
        double fitting = Study.PolynomialValidation is Validation found
            ? Math.Min(found.RelativeError * Math.Abs(value), 2e-3 * width)
            : Study.NetworkError(measure, value) ?? 0;
        return ErrorDigits.Supported(value, sampling + fitting);
    }

    private string[] Row(string label, Measure measure, Spread spread) =>
    [
        label, Text(measure, spread, spread.Mean),
        .. ((double[])[5, 50, 95]).Select(percent => Text(measure, spread, spread.Percentile(percent))),
    ];
}
