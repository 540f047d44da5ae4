using System.Security.Cryptography;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Text;

/// <summary>A file's text.</summary>
/// <param name="Path">As the user gave it; null for text that came from no file.</param>
/// <param name="Utf8">Valid UTF-8 without a byte order mark, whatever the file's own encoding.</param>
internal sealed record SourceFile(string? Path, byte[] Utf8)
{
    public SourceLocation Location => new(Path);

    /// <summary>What the user should know of how the text was got, such as which of a workbook's sheets it is.</summary>
    public string? Note { get; init; }

    /// <summary>The cells of a workbook's sheet that are formulas with the value 0.</summary>
    public IReadOnlySet<(int Line, int Column)>? ZeroFormulas { get; init; }

    /// <summary>Whether it is a demand's sheet from a saved file that does not say that its columns were told apart.</summary>
    public bool ReadsAsOneColumn { get; init; }

    /// <summary>The name of a model that gives itself none.</summary>
    public string Title => System.IO.Path.GetFileNameWithoutExtension(WorkbookPath.Split(Path ?? "").File);

    /// <summary>The checksum of the file's own bytes, where those were not <see cref="Utf8"/>.</summary>
    public string? OriginalChecksum { get; init; }

    /// <summary>Text that was got from a file's bytes, which are not kept.</summary>
    public static SourceFile From(byte[] bytes, string? path, byte[] utf8) =>
        new(path, utf8) { OriginalChecksum = utf8 == bytes ? null : ChecksumOf(bytes) };

    public string Checksum() => OriginalChecksum ?? ChecksumOf(Utf8);

    private static string ChecksumOf(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}
