using System.IO.Compression;
using System.Xml;
using MssPinn.Reliability;

namespace MssPinn.Cli.Workbooks;

/// <summary>Reads Excel's files for <see cref="LoadOptions.WorkbookReader"/>.</summary>
internal static class Workbook
{
    /// <summary>The sheets that are not hidden, with the values in their cells rather than what the cells display.</summary>
    /// <exception cref="InvalidDataException">It is not a workbook that can be read.</exception>
    public static IEnumerable<Worksheet> Read(Stream stream)
    {
        using var content = new MemoryStream();
        stream.CopyTo(content);
        using ZipArchive? package = content.GetBuffer() is [(byte)'P', ..] ? Guarded(() => new ZipArchive(content)) : null;
        XlsxBook? book = package is null ? null : Guarded(() => XlsxBook.Open(package));
        foreach (Worksheet sheet in book?.Sheets ?? BinaryBook.Sheets(content.ToArray()))
            yield return sheet;
    }

    /// <summary>Runs a parser, in which a damaged file may cause any exception.</summary>
    public static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (UnauthorizedAccessException e)
        {
            throw new InvalidDataException("it has a password. Save a copy without one.", e);
        }
        catch (Exception e) when (e is XmlException or (SystemException and not OutOfMemoryException))
        {
            throw new InvalidDataException("it is damaged, or is not an Excel workbook. Save it again, as .xlsx or as CSV.", e);
        }
    }

    /// <inheritdoc cref="Guarded{T}"/>
    public static void Guarded(Action read) => Guarded(() =>
    {
        read();
        return true;
    });
}
