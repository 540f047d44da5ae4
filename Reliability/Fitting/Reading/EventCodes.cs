using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>What a row of lifetimes says of its unit.</summary>
internal enum Fate
{
    /// <summary>It was still working at the row's time.</summary>
    Working,

    /// <summary>It failed then.</summary>
    Failed,

    /// <summary>It had failed by then: it is censored on the left.</summary>
    FailedBefore,

    /// <summary>It failed between two times.</summary>
    FailedBetween,
}

/// <summary>The codes by which records say which units failed.</summary>
internal static class EventCodes
{
    /// <param name="cell">A word means the same under any heading.</param>
    /// <param name="marksSurvivors">Whether 1, or yes, is a unit that still works.</param>
    /// <returns>Null if it is no such code.</returns>
    public static Fate? Read(string cell, bool marksSurvivors = false) =>
        Flag(cell) is bool flag ? (flag == marksSurvivors ? Fate.Working : Fate.Failed) : Word(cell);

    /// <summary>A yes or a no, which means nothing without its heading.</summary>
    public static bool? Flag(string cell) => cell.ToUpperInvariant() switch
    {
        "1" or "TRUE" or "YES" or "Y" => true,
        "0" or "FALSE" or "NO" or "N" => false,
        _ => CellNumbers.Parse(cell)?.Value is (0 or 1) and double number ? number == 1 : null,
    };

    public static Fate? Word(string cell) => Heading.Key(cell) switch
    {
        "f" or "fail" or "failed" or "failure" or "dead" or "died" or "broken" or "exact" or "uncensored" => Fate.Failed,
        "s" or "c" or "censored" or "suspended" or "suspension" or "right" or "rightcensored" or "survived" or "alive"
            or "working" or "running" or "stillworking" or "stillrunning" or "inservice" or "ok" or "runout" => Fate.Working,
        "left" or "leftcensored" => Fate.FailedBefore,
        "interval" or "intervalcensored" => Fate.FailedBetween,
        _ => null,
    };

    /// <summary>R's survival package also takes 1 for a unit that still works and 2 for a failure.</summary>
    public static bool IsTwo(string cell) => CellNumbers.Parse(cell)?.Value == 2;
}
