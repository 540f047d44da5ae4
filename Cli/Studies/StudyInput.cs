using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Studies;

/// <summary>The options of the study command that no other has.</summary>
internal static class StudyInput
{
    public const string NetworkMethod = "levenberg-marquardt";

    public static readonly ValueOption<string?> Method = Define.Choice(
        "--method",
        $"Networks over the parameters, trained once: {NetworkMethod}, pcgrad or adam. "
            + "One solve for each sample: gauss-newton, ode, uniformization or monte-carlo. "
            + "The default is auto, which takes solves unless training is less work; --save trains.",
        [NetworkMethod, .. Names.Methods]);

    public static readonly ValueOption<Dictionary<string, Distribution>?> Range = new(
        "--range",
        "NAME=KIND:A:B",
        "Make a parameter or constant uncertain: uniform:MIN:MAX, loguniform:MIN:MAX, lognormal:MEDIAN:FACTOR or "
            + "normal:MEAN:DEVIATION. Repeat it for several.",
        Ranges);

    public static readonly ValueOption<StudyTarget[]?> Target = Define.List(
        "--target", "[MEASURE=]X", "Give the probability of missing a target; of availability if no measure is named.", TargetOf);

    public static readonly ValueOption<string?> Sensitivity = new(
        "--sensitivity",
        "MEASURE",
        "What the Sobol indices explain, at the latest time: a measure, or a key such as rewards.cost.presentValue. "
            + "By default the first target's, or else unavailability.",
        texts => KeyOf("--sensitivity", Define.Single("--sensitivity", texts)));

    /// <summary>The name of a measure that can be studied, or a key of the rewards, which only the model can confirm.</summary>
    private static string KeyOf(string option, string text)
    {
        if (MeasureTraits.Named(text) is { Measure: Measure.Rewards, Name: string name })
            return name + text[name.Length..];
        string[] names = [.. MeasureTraits.All.Where(traits => traits.CanBeStudied).Select(traits => traits.Name)];
        return Define.Word(option, text, names);
    }

    private static StudyTarget TargetOf(string text)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        string key = parts.Length == 1 ? Names.Of(Measure.Availability) : KeyOf("--target", parts[0]);
        MeasureTraits traits = MeasureTraits.Named(key)!;
        double value = traits.IsProbability
            ? Define.Real("--target", parts[^1], "a probability, alone or after a measure and '='", x => x is >= 0 and <= 1)
            : Define.Real("--target", parts[^1], "a number", _ => true);
        return new StudyTarget(traits.Measure, value) { Key = key };
    }

    private static Dictionary<string, Distribution> Ranges(string[] texts)
    {
        var ranges = new Dictionary<string, Distribution>();
        foreach (string text in texts)
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, string range]
                || range.Split(':', StringSplitOptions.TrimEntries) is not [string kind, string first, string second])
            {
                throw new UsageException("--range takes NAME=uniform:MIN:MAX, loguniform:MIN:MAX, lognormal:MEDIAN:FACTOR or "
                    + $"normal:MEAN:DEVIATION, not '{text}'.");
            }
            if (!ranges.TryAdd(name, DistributionOf($"--range {name}", kind, first, second)))
                throw new UsageException($"--range gives '{name}' two ranges.");
        }
        return ranges;
    }

    private static Distribution DistributionOf(string option, string kind, string first, string second)
    {
        (double a, double b) =
            (Define.Real(option, first, "numbers", _ => true), Define.Real(option, second, "numbers", _ => true));
        try
        {
            return Define.Word(option, kind, ["uniform", "loguniform", "lognormal", "normal"]) switch
            {
                "uniform" => Distribution.Uniform(a, b),
                "loguniform" => Distribution.LogUniform(a, b),
                "lognormal" => Distribution.LogNormal(a, b),
                _ => Distribution.Normal(a, b),
            };
        }
        catch (ModelException error)
        {
            throw new UsageException($"{option}: {error.Cause}");
        }
    }
}
