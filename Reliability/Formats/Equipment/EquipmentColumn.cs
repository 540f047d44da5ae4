using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Formats.Equipment;

/// <summary>A column of an equipment list whose heading is understood.</summary>
/// <param name="Index">Its place in a row.</param>
/// <param name="Title">Its heading as written.</param>
/// <param name="Role">What it means.</param>
/// <param name="Rank">The place of its heading among those of its role.</param>
/// <param name="Unit">What its heading says beyond that, if anything.</param>
internal sealed record EquipmentColumn(int Index, string Title, EquipmentRole Role, int Rank, string Unit)
{
    private const int LongestHeading = 100;

    private static readonly Dictionary<string, (EquipmentRole Role, int Rank)> ByHeading = EquipmentRole.All
        .SelectMany(role => role.Headings.Select((heading, rank) => (heading, (role, rank)))).ToDictionary();

    public bool IsPercent => Unit.ToLowerInvariant() is var unit
        && (unit.Contains('%', StringComparison.Ordinal) || unit is "percent" or "per cent" or "pct" or "in percent");

    /// <summary>Null if it has none, or one that is not known.</summary>
    public SheetUnit? TimeUnit => Role.Kind is CellKind.Time or CellKind.Rate ? SheetUnit.Parse(Unit, Role.Kind) : null;

    public bool HasKnownUnit => Unit.ToLowerInvariant() is "" or "-" || Role.Kind switch
    {
        CellKind.Time or CellKind.Rate => TimeUnit is not null,
        CellKind.Whole => Unit.ToLowerInvariant() is "n" or "k" or "no" or "no." or "#" or "pcs" or "off" or "units" or "ea",
        CellKind.Share or CellKind.Capacity =>
            IsPercent || Unit.ToLowerInvariant() is "1" or "0-1" or "share" or "fraction" or "pu" or "per demand" or "per start",
        _ => false,
    };

    /// <summary>Null for a heading that means nothing to us, such as "Maker" or "MTBF source".</summary>
    public static EquipmentColumn? Of(int index, string title)
    {
        if (title.Length > LongestHeading)
            return null;

        // A unit may follow without brackets, as in "MTBF_hours". The longest heading that leaves one wins.
        string heading = title.Replace('（', '(').Replace('）', ')');
        string name = Heading.Name(heading), bracketed = Heading.Unit(heading)?.Trim() ?? "";
        for (int end = name.Length; end > 0; end--)
        {
            string key = Heading.Key(name[..end]), rest = name[end..].Trim(' ', '_', '.', ',', ':', '*', '\r', '\n');
            if (!char.IsLetterOrDigit(name[end - 1]) || !ByHeading.TryGetValue(key, out var known))
                continue;
            string unit = key is "fit" or "fits" or "fpmh" ? key : bracketed;
            var column = new EquipmentColumn(index, title, known.Role, known.Rank, rest == "" ? unit : $"{rest} {unit}".Trim());
            if (known.Role.Kind == CellKind.Time && column.Unit.StartsWith('/'))
                column = column with { Unit = column.Unit[1..] };
            if (rest == "" || column.HasKnownUnit || (known.Role.Kind == CellKind.Text && rest == "#"))
                return column;
        }
        return null;
    }

    /// <summary>The role that a heading resembles, though it is not understood.</summary>
    public static EquipmentRole? Resembled(string title)
    {
        const int ShortestGuessed = 4;
        string key = Heading.Key(title);
        string[] known =
            [.. ByHeading.Keys.Where(each => each.Length >= ShortestGuessed && ByHeading[each].Role.Kind != CellKind.Text)];
        string? near = Array.Find(known, each => key.StartsWith(each, StringComparison.Ordinal)) ?? Spelling.Nearest(key, known);
        return near is null ? null : ByHeading[near].Role;
    }
}
