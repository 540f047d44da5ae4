using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>Reads a model of any format from text, within the limits of a file.</summary>
    /// <param name="text">What the file would hold.</param>
    /// <param name="format">How it is written.</param>
    /// <param name="options">What to add to the model or change in it.</param>
    /// <param name="fileName">What errors call the text. It also names a model that has no name. No file is opened.</param>
    /// <param name="cancellationToken">Stops the reading of a large model.</param>
    /// <exception cref="ModelException">The text is too long, is not a valid model, or does not fit the options.</exception>
    public static Model FromText(
        string text, ModelFormat format, LoadOptions? options = null, string? fileName = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        options = (options ?? new()).Snapshot();
        SourceFile file = TextFile.Read(text, fileName, ModelFiles.MaxBytes(format));
        return new ModelSource(format, [file], options).Build(cancellationToken);
    }

    /// <summary>Reads a model of any format from a stream, in the encodings and within the limits of a file.</summary>
    /// <param name="stream">It is read from its position to its end, and left open.</param>
    /// <param name="format">How the model is written.</param>
    /// <param name="options">What to add to the model or change in it.</param>
    /// <param name="fileName">What errors call the stream. It also names a model that has no name. No file is opened.</param>
    /// <param name="cancellationToken">Stops the reading of a large model.</param>
    /// <exception cref="ModelException">The stream fails, is not a valid model, or does not fit the options.</exception>
    public static Model FromStream(
        Stream stream, ModelFormat format, LoadOptions? options = null, string? fileName = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        options = (options ?? new()).Snapshot();
        SourceFile file = format == ModelFormat.Spreadsheet
            ? ModelFiles.ReadSheet(stream, fileName, options, cancellationToken)
            : TextFile.Read(stream, fileName, ModelFiles.MaxBytes(format), cancellationToken);
        return new ModelSource(format, [file], options).Build(cancellationToken);
    }

    /// <summary>Reads a model from texts, whose file names tell their formats as they do on a disk.</summary>
    /// <param name="files">
    /// A model's one file; m.json with the sheets that it names; or m.tra with m.lab, m.sta, m.srew, m2.trew and so on.
    /// They may come in any order.
    /// </param>
    /// <param name="options">What to add to the model or change in it.</param>
    /// <param name="cancellationToken">Stops the reading of a large model.</param>
    /// <exception cref="ModelException">The files are not one valid model, or do not fit the options.</exception>
    public static Model FromTexts(
        IEnumerable<(string FileName, string Text)> files, LoadOptions? options = null,
        CancellationToken cancellationToken = default) =>
        ModelFiles.Open(files, TextFile.Read, (options ?? new()).Snapshot()).Build(cancellationToken);

    /// <summary>Reads a model from streams, whose file names tell their formats as they do on a disk.</summary>
    /// <param name="files">As for <see cref="FromTexts"/>. Each is read from its position to its end, and left open.</param>
    /// <param name="options">What to add to the model or change in it.</param>
    /// <param name="cancellationToken">Stops the reading of a large model.</param>
    /// <exception cref="ModelException">A stream fails, or the files are not one valid model that fits the options.</exception>
    public static Model FromStreams(
        IEnumerable<(string FileName, Stream Content)> files, LoadOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        return ModelFiles.Open(files, Read, (options ?? new()).Snapshot()).Build(cancellationToken);

        SourceFile Read(Stream stream, string name, int maxBytes) => WorkbookPath.Matches(name)
            ? ModelFiles.ReadSheet(stream, name, options ?? new(), cancellationToken)
            : TextFile.Read(stream, name, maxBytes, cancellationToken);
    }
}
