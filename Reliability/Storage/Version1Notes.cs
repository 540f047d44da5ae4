using System.Text;
using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Reliability.Storage;

/// <summary>
/// Reads the notes of a saved file. Those of version 1 name the command's flags, so they are put in the library's words; or else
/// a note that is made again on restoring would stand beside its own copy.
/// </summary>
internal static class Version1Notes
{
    /// <param name="reader">At the list.</param>
    /// <param name="file">Tells the version.</param>
    /// <param name="options">The name of the options' type that such a file was made with.</param>
    public static string[] Read(BinaryReader reader, SavedFile file, string options)
    {
        string[] notes = reader.ReadList(reader.ReadString);
        return file.Version == 1 ? Array.ConvertAll(notes, note => Reworded(note, Flags(options))) : notes;
    }

    // The longer of two with the same start comes first.
    private static (string Flag, string Option)[] Flags(string options) =>
    [
        ("--up", "LoadOptions.Up"),
        ("--down", "LoadOptions.Down"),
        ("--initial", "LoadOptions.Initial"),
        ("--method monte-carlo", "SolveMethod.MonteCarlo"),
        ("--method gauss-newton", "SolveMethod.GaussNewton"),
        ("--samples", $"{options}.Samples"),
        .. MeasureNames.All.Select(measure => ($"--measures {measure.Name()}", $"{options}.Measures = [Measure.{measure}]")),
        ("--measures", $"{options}.Measures"),
    ];

    private static string Reworded(string note, (string Flag, string Option)[] flags)
    {
        var text = new StringBuilder();
        bool isQuoted = false;
        for (int at = 0; at < note.Length;)
        {
            // A name in quotes stays as the user wrote it. An apostrophe after a letter opens no quote.
            if (note[at] == '\'')
                isQuoted = !isQuoted && (at == 0 || !char.IsLetter(note[at - 1]));
            int found = isQuoted || note[at] != '-' ? -1 : Array.FindIndex(flags, each => note.AsSpan(at).StartsWith(each.Flag));
            text.Append(found < 0 ? note.AsSpan(at, 1) : flags[found].Option);
            at += found < 0 ? 1 : flags[found].Flag.Length;
        }
        return text.ToString();
    }
}
