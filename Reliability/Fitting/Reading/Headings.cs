using System.Text.RegularExpressions;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>What people and programs call the columns of records. A heading only makes a column a candidate for a role.</summary>
internal static partial class Headings
{
    private static readonly HashSet<string> TimeWords = Set(
        "time times date age t runtime uptime life lives lifetime lifetimes duration ttf tbf tte futime survtime stop tstop end "
        + "exit timestamp datetime mileage distance odometer");

    // They change neither what a time is nor its unit.
    private static readonly HashSet<string> Fillers = Set(
        "to of in at on or the until since new failure fail failed event operating operation running run service test survival "
        + "elapsed total cumulative calendar inspection inspected observed observation removal state "
        + "rounded approx");

    private static readonly HashSet<string> OtherUnits = Set(
        "km kms kilometer kilometers kilometre kilometres mi mile miles cycle cycles kcycles kilocycles megacycles rev revs "
        + "revolutions demands landings operations ms milliseconds kh khours");

    private static readonly HashSet<string> Multiples = Set("k kilo x hundred hundreds thousand thousands million millions");
    private static readonly HashSet<string> Bounds = Set("time times date age bound limit endpoint");

    private static readonly HashSet<string> Ids = Set("unit unitid asset assetid subject serial serialnumber");
    private static readonly HashSet<string> OtherIds = Set("ptnum patient serialno sn tag");
    private static readonly HashSet<string> Things = Set(
        "unit asset subject patient machine equipment system item vehicle engine device component part pump specimen sample");

    private static readonly HashSet<string> Events = Set(
        "event events failed failure fail status state condition e observed eventobserved delta fustat dead death died outcome "
        + "result type indicator eventindicator failureindicator isfailed isfailure fs fors statefors");

    private static readonly HashSet<string> Survivals = Set(
        "censored iscensored rightcensored suspended suspension survived running stillrunning working stillworking alive");

    private static readonly HashSet<string> Censorings = Set(
        "censor cens cnsr censoring censoringindicator censorindicator censorcode censoringcode censoringtype");

    private static readonly HashSet<string> Counts = Set(
        "count counts quantity qty numberofunits noofunits nunits numunits unitcount numberinstate");

    private static readonly HashSet<string> OtherCounts = Set("n freq frequency number num units");
    private static readonly HashSet<string> Modes = Set("mode failuremode modeoffailure failmode");
    private static readonly HashSet<string> Causes = Set(
        "cause failurecause causeoffailure reason failuretype failurecode fault mechanism");

    private static readonly HashSet<string> Beginnings = Set(
        "installed install installation commissioned commissioning inservice begin started");

    public static bool IsId(string heading) => Ids.Contains(Heading.Key(heading));

    /// <summary>Such as "machine no.", which is an id only where no column has a usual name for one.</summary>
    public static bool IsOtherId(string heading) => Heading.Key(heading) is string key
        && (OtherIds.Contains(key) || Things.Any(thing => key == thing + "id" || key == thing + "no" || key == thing + "number"));

    /// <summary>Such as "machine", which may name a unit or a kind of them.</summary>
    public static bool IsThing(string heading) => Things.Contains(Heading.Key(heading));

    public static bool IsTime(string heading)
    {
        string[] words = Words(Heading.Name(heading));

        // Alone, a short word such as "min" or "d" is more often something else.
        bool IsTelling(string word) =>
            TimeWords.Contains(word) || (IsUnit(word) && (words.Length > 1 || word.Length > 3 || word is "day" or "hrs" or "km"));
        return Heading.Key(heading) == "timetofors" || (words.Any(IsTelling)
            && words.All(word => TimeWords.Contains(word) || Fillers.Contains(word) || IsUnit(word) || IsMultiple(word)));
    }

    public static bool IsPlainTime(string heading) => Heading.Key(heading) is "time" or "date" or "age" or "t";

    public static bool IsDistance(string heading) => Words(heading).Any(word => word is "mileage" or "distance" or "odometer");

    public static bool SaysDate(string heading) => Words(Heading.Name(heading)).Contains("date");

    public static bool IsState(string heading) => Heading.Key(heading) is "state" or "condition";

    /// <summary>It may hold states, or say which units failed.</summary>
    public static bool IsStatus(string heading) => Heading.Key(heading) is "status" or "grade" or "rating";

    /// <summary>Whatever the column holds, it is meant to say which units failed.</summary>
    public static bool IsFailure(string heading) => Heading.Key(heading) is "event" or "failed" or "failure";

    public static bool IsEvent(string heading) =>
        Events.Contains(Heading.Key(heading)) || IsSurvival(heading) || IsCensoring(heading);

    /// <summary>A 1 under it is a unit that still works.</summary>
    public static bool IsSurvival(string heading) => Survivals.Contains(Heading.Key(heading));

    /// <summary>A 1 under it is a failure to some programs, and a unit that still works to others.</summary>
    public static bool IsCensoring(string heading) => Censorings.Contains(Heading.Key(heading));

    public static bool IsEntry(string heading) => Core(heading) is "entry" or "truncation" or "lefttruncation";

    public static bool IsStart(string heading) => Core(heading) is "start" or "tstart";

    /// <summary>Such as "installed", which is a start only if it holds dates.</summary>
    public static bool IsBeginning(string heading) => Beginnings.Contains(Core(heading));

    public static bool IsFrom(string heading) => Core(heading) is "from" or "left" or "lower" or "lastinspected" or "lastgood";

    public static bool IsTo(string heading) => Core(heading) is "to" or "right" or "upper" or "firstbad";

    public static bool IsCount(string heading) => Counts.Contains(Heading.Key(heading));

    /// <summary>Such as "n", which may as well number the rows.</summary>
    public static bool IsOtherCount(string heading) =>
        OtherCounts.Contains(Heading.Key(heading)) && Heading.Unit(heading) is null;

    /// <summary>Such as "number" and "frequency", which are as often a unit's own as a count.</summary>
    public static bool IsDoubtfulCount(string heading) => Heading.Key(heading) is "number" or "num" or "frequency";

    public static bool IsMode(string heading) => Modes.Contains(Heading.Key(heading));

    public static bool IsCause(string heading) => Causes.Contains(Heading.Key(heading));

    public static bool IsUnit(string word) => TimeUnits.HoursIn(word) is not null || OtherUnits.Contains(word.ToLowerInvariant());

    /// <summary>
    /// The unit of "time (days)", "time_days" or "days to failure". Anything else in brackets counts as a unit.
    /// </summary>
    public static string? UnitOf(string heading)
    {
        if (Heading.Unit(heading) is string bracketed && Essence(bracketed) is { Length: > 0 } unit)
            return unit;
        string[] words = Heading.Key(heading) is "timetofors" ? [] : Words(Heading.Name(heading));
        return words.Any(IsUnit) ? string.Join(' ', words.Where(word => IsUnit(word) || IsMultiple(word))) : null;
    }

    /// <summary>A unit without words such as "in" and "operating".</summary>
    public static string Essence(string unit) =>
        string.Join(' ', Words(unit).Where(word => !Fillers.Contains(word) && !TimeWords.Contains(word)));

    /// <summary>In lower case, split at marks, between letters and digits, and where a capital follows a small letter.</summary>
    public static string[] Words(string text) => [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    private static bool IsMultiple(string word) => Multiples.Contains(word) || char.IsDigit(word[0]);

    // "Entry time (h)", "hours lower" and "StartDate" without the words that any time may have.
    private static string Core(string heading)
    {
        string key = Heading.Key(heading);
        if (key is "entrytime" or "entrydate" or "entryage" or "startdate" or "starttime")
            return key[.."start".Length];
        return string.Concat(Words(Heading.Name(heading)).Where(word => !Bounds.Contains(word) && !IsUnit(word) && word != "of"));
    }

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\d+")]
    private static partial Regex Word();
}
