using System.CommandLine;
using System.Globalization;
using static System.FormattableString;

namespace MssPinn.Cli.Shell;

/// <summary>The kinds of option, each with its checks and its error message.</summary>
internal static class Define
{
    /// <summary>
    /// The placeholder of a file that the command writes. <see cref="OutputFiles"/> checks these before any work.
    /// </summary>
    public const string OutputFile = "FILE";

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static ValueOption<string?> Text(string name, string placeholder, string description) =>
        new(name, placeholder, description, texts => Single(name, texts));

    /// <summary>One of a few words, in any case; the value is the word as it is listed.</summary>
    public static ValueOption<string?> Choice(string name, string description, params string[] words) =>
        new(name, words.Length <= 3 ? string.Join('|', words) : "NAME", description, texts =>
            Word(name, Single(name, texts), words));

    public static ValueOption<int?> Integer(string name, string description, int min = 1, int max = int.MaxValue) =>
        new(name, "N", description, texts => WholeNumber(name, Single(name, texts), min, max));

    /// <summary>
    /// A finite number that passes a test, which <paramref name="expected"/> puts in words: "a positive number".
    /// </summary>
    public static ValueOption<double?> Number(
        string name, string placeholder, string description, string expected, Func<double, bool> accepts) =>
        new(name, placeholder, description, texts => Real(name, Single(name, texts), expected, accepts));

    /// <summary>Items between commas. Giving the option again adds to them.</summary>
    public static ValueOption<T[]?> List<T>(string name, string placeholder, string description, Func<string, T> item) =>
        new(name, placeholder, description, texts =>
            Array.ConvertAll(string.Join(',', texts).Split(',', StringSplitOptions.TrimEntries), text => item(text)));

    public static string Single(string name, string[] texts) => texts switch
    {
        [""] => throw new UsageException($"{name} needs a value, and was given an empty one."),
        [string text] => text,
        _ => throw new UsageException($"{name} is given {texts.Length} times; give it once."),
    };

    public static string Word(string name, string text, string[] words) =>
        Array.Find(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw Refusal(name, $"{string.Join(", ", words[..^1])} or {words[^1]}", text, Suggestion(text, words));

    public static int WholeNumber(string name, string text, int min = 1, int max = int.MaxValue) =>
        (int)Real(name, text, Invariant($"a whole number from {min} to {max}"), x => x >= min && x <= max && double.IsInteger(x));

    public static double Real(string name, string text, string expected, Func<double, bool> accepts)
    {
        // Adding zero turns -0 into 0.
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x)
            && double.IsFinite(x) && accepts(x))
            return x + 0.0;
        string hint = text.Contains(',', StringComparison.Ordinal) ? " Write numbers with a decimal point and no commas." : "";
        throw Refusal(name, expected, text, hint);
    }

    /// <summary>A question that names the nearest of the known words, after a space; empty if none is near.</summary>
    public static string Suggestion(string word, IEnumerable<string> known) =>
        Spelling.Nearest(word, known) is string nearest ? $" Did you mean '{nearest}'?" : "";

    private static UsageException Refusal(string name, string expected, string text, string hint = "") =>
        new($"{name} takes {expected}, not '{text}'.{hint}");
}
