using System.Text;

namespace MssPinn.Reliability;

/// <summary>
/// An option that a message means. It travels in the message as a marked span, so messages join like any text. What is public
/// gives plain text, with the library's names, and the command puts its flags there.
/// </summary>
/// <param name="Owner">The type that has the option.</param>
/// <param name="Member">The option.</param>
/// <param name="Argument">The parameter or the measure that it is to name, if any.</param>
internal readonly record struct Mention(string Owner, string Member, string? Argument = null)
{
    // Unicode sets these aside for annotations within a program. Names.Quote spells them out, so no user's name holds them.
    private const string Start = "\uFFF9";
    private const string Separator = "\uFFFA";
    private const string End = "\uFFFB";

    public const string Up = $"{Start}LoadOptions.Up{End}";
    public const string Down = $"{Start}LoadOptions.Down{End}";
    public const string Initial = $"{Start}LoadOptions.Initial{End}";
    public const string MaxStates = $"{Start}LoadOptions.MaxStates{End}";
    public const string Values = $"{Start}LoadOptions.Values{End}";
    public const string Top = $"{Start}LoadOptions.Top{End}";
    public const string Include = $"{Start}LoadOptions.Include{End}";
    public const string Ranges = $"{Start}LoadOptions.Ranges{End}";

    public const string Horizon = $"{Start}SolveOptions.Horizon{End}";
    public const string Measures = $"{Start}SolveOptions.Measures{End}";
    public const string RelativeError = $"{Start}SolveOptions.RelativeError{End}";
    public const string Iterations = $"{Start}SolveOptions.Iterations{End}";
    public const string Samples = $"{Start}SolveOptions.Samples{End}";
    public const string Checkpoint = $"{Start}SolveOptions.Checkpoint{End}";
    public const string Save = $"{Start}Solution.Save{End}";

    public const string GaussNewton = $"{Start}SolveMethod.GaussNewton{End}";
    public const string Auto = $"{Start}SolveMethod.Auto{End}";
    public const string MonteCarlo = $"{Start}SolveMethod.MonteCarlo{End}";
    public const string ImportanceSampling = $"{Start}SolveMethod.ImportanceSampling{End}";
    public const string Ode = $"{Start}SolveMethod.Ode{End}";
    public const string Uniformization = $"{Start}SolveMethod.Uniformization{End}";

    public const string StudyMeasures = $"{Start}StudyOptions.Measures{End}";
    public const string StudySamples = $"{Start}StudyOptions.Samples{End}";

    public const string Minimize = $"{Start}DesignProblem.Minimize{End}";
    public const string Maximize = $"{Start}DesignProblem.Maximize{End}";
    public const string ReliabilityLevel = $"{Start}DesignOptions.ReliabilityLevel{End}";

    public const string Estimate = $"{Start}FitOptions.Estimate{End}";
    public const string Exact = $"{Start}FitOptions.Exact{End}";
    public const string CompleteHistories = $"{Start}FitOptions.CompleteHistories{End}";
    public const string FitThreads = $"{Start}FitOptions.Threads{End}";
    public const string Columns = $"{Start}FitOptions.Columns{End}";
    public const string AsOf = $"{Start}FitOptions.AsOf{End}";
    public const string FitTimes = $"{Start}FitOptions.Times{End}";

    /// <summary>The span that stands for it in a message.</summary>
    public string Marked => $"{Start}{Owner}.{Member}{(Argument is null ? "" : Separator)}{Argument}{End}";

    public static string Value(string parameter) => new Mention("LoadOptions", "Values", parameter).Marked;

    public static string Measure(Enum measure) => new Mention("SolveOptions", "Measures", measure.ToString()).Marked;

    public static string StudyMeasure(Enum measure) => new Mention("StudyOptions", "Measures", measure.ToString()).Marked;

    public static string Column(string role, string heading) => new Mention("FitOptions", "Columns", $"{role}={heading}").Marked;

    public static string Method(Enum method) => new Mention("SolveMethod", method.ToString()).Marked;

    /// <summary>A message in the library's words.</summary>
    public static string Plain(string message) => Resolve(message, mention => mention.ToString());

    /// <inheritdoc cref="Plain(string)"/>
    public static IReadOnlyList<string> Plain(IEnumerable<string> messages) => [.. messages.Select(Plain)];

    /// <summary>A message with a name in the place of each mention.</summary>
    public static string Resolve(string message, Func<Mention, string> nameOf)
    {
        string[] pieces = message.Split(Start);
        var text = new StringBuilder(pieces[0]);
        foreach (string piece in pieces.AsSpan(1))
        {
            if (piece.Split(End, 2) is [string span, string rest] && Parse(span) is Mention mention)
                text.Append(nameOf(mention)).Append(rest);
            else
                text.Append(Start[0]).Append(piece);
        }
        return text.ToString();
    }

    /// <summary>As a program would write it.</summary>
    public override string ToString() => $"{Owner}.{Member}" + (Member, Argument) switch
    {
        (_, null) => "",
        ("Columns", _) when Argument.Split('=', 2) is [string role, string heading] =>
            $"[ColumnRole.{char.ToUpperInvariant(role[0])}{role[1..]}] = \"{heading}\"",
        ("Measures", _) => $" = [Measure.{Argument}]",
        _ => $"[\"{Argument}\"]",
    };

    private static Mention? Parse(string span)
    {
        string[] parts = span.Split(Separator, 2);
        return parts[0].Split('.') is [string owner, string member] ? new(owner, member, parts.ElementAtOrDefault(1)) : null;
    }
}
