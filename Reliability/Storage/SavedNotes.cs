using System.Text.RegularExpressions;

namespace MssPinn.Reliability.Storage;

/// <summary>
/// A file holds its notes as plain text: with the library's names of options, or in version 1 with the command's flags. They
/// become mentions again, or else a note that is made again on restoring would stand beside its own copy.
/// </summary>
internal static partial class SavedNotes
{
    // A name in quotes stays as the user wrote it. An apostrophe after a letter opens no quote.
    private const string Quoted = @"(?<!\p{L})'[^']*'";

    /// <param name="reader">At the list.</param>
    /// <param name="file">Tells the version.</param>
    /// <param name="options">The name of the options' type that such a file was made with.</param>
    public static string[] Read(BinaryReader reader, SavedFile file, string options) =>
        reader.ReadList(() => file.Version == 1 ? FromVersion1(reader.ReadString(), options) : Marked(reader.ReadString()));

    public static string Marked(string note) => Option().Replace(note, found => found.Groups["owner"].Success
        ? new Mention(found.Groups["owner"].Value, found.Groups["member"].Value, MeasureIn(found)).Marked
        : found.Value);

    private static string? MeasureIn(Match found) => found.Groups["measure"] is { Success: true } name ? name.Value : null;

    private static string FromVersion1(string note, string options) => Flag().Replace(note, found => found.Value switch
    {
        "--up" => Mention.Up,
        "--down" => Mention.Down,
        "--initial" => Mention.Initial,
        "--method monte-carlo" => Mention.MonteCarlo,
        "--method gauss-newton" => Mention.GaussNewton,
        "--samples" => new Mention(options, "Samples").Marked,
        ['\'', ..] => found.Value,
        _ => MeasureTraits.Named(MeasureIn(found) ?? "") is MeasureTraits named
            ? new Mention(options, "Measures", named.Measure.ToString()).Marked
            : new Mention(options, "Measures").Marked + found.Value["--measures".Length..],
    });

    [GeneratedRegex(
        Quoted + @"|\b(?<owner>(Load|Solve|Study)Options|SolveMethod)\.(?<member>[A-Z]\w*)( = \[Measure\.(?<measure>\w+)\])?")]
    private static partial Regex Option();

    [GeneratedRegex(Quoted + @"|--(up|down|initial|method monte-carlo|method gauss-newton|samples|measures( (?<measure>\w+))?)")]
    private static partial Regex Flag();
}
