using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Fitting.Reading;
using MssPinn.Reliability.Formats.Spreadsheets;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability;

/// <summary>
/// A sheet of inspections or histories, with the columns id, time and state; or of lifetimes, with time and event.
/// Its rows are read when a model is fitted to it, since the model says what they mean.
/// </summary>
public sealed class Records
{
    private readonly SourceFile file;

    private Records(SourceFile file) => this.file = file;

    /// <summary>The file, as it was named. Null if the records came from none.</summary>
    public string? FilePath => file.Path;

    internal SheetText Text => new(file);

    /// <inheritdoc cref="SourceFile.Note"/>
    internal string? Note => file.Note;

    /// <summary>Reads a file of comma-, semicolon- or tab-separated text, in any usual encoding, or a workbook.</summary>
    /// <param name="path">A workbook's may go on to name a sheet, as book.xlsx#Records does.</param>
    /// <param name="options">Only its <see cref="LoadOptions.WorkbookReader"/> is used.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="ModelException">The file cannot be read, or is not a sheet.</exception>
    public static Records Load(string path, LoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(TextFile.Open(WorkbookPath.Split(path).File, stream => Read(stream, path, options, cancellationToken)));
    }

    /// <summary>Takes what a text file would hold.</summary>
    /// <param name="text">The header and the rows.</param>
    /// <param name="fileName">What errors call the text. No file is opened.</param>
    /// <exception cref="ModelException">The text is too long.</exception>
    public static Records FromText(string text, string? fileName = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new(TextFile.Read(text, fileName, Limits.ExportedFileBytes));
    }

    /// <summary>Reads what a file would hold from a stream.</summary>
    /// <param name="stream">It is read from its position to its end, and left open.</param>
    /// <param name="options">Only its <see cref="LoadOptions.WorkbookReader"/> is used.</param>
    /// <param name="fileName">What errors call the stream. No file is opened.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="ModelException">The stream fails, or is not a sheet.</exception>
    public static Records FromStream(
        Stream stream, LoadOptions? options = null, string? fileName = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new(Read(stream, fileName, options, cancellationToken));
    }

    /// <summary>The checksum of the file as it was read.</summary>
    public FileChecksum Checksum() => new(Path.GetFileName(file.Path), file.Checksum());

    private static SourceFile Read(Stream stream, string? path, LoadOptions? options, CancellationToken cancellation) =>
        SheetFile.Read(stream, path, options ?? new(), HeaderSearch.SheetTests, cancellation, Limits.ExportedFileBytes);
}
