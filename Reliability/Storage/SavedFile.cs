using System.Buffers.Binary;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Storage;

/// <summary>What a saved file holds. The numbers are part of the format.</summary>
internal enum SavedKind
{
    Solution = 1,
    Study = 2,
    Checkpoint = 3,
}

/// <summary>
/// The container of everything that is saved: a signature, the format's version, the kind, the content's length, the
/// content, and a checksum of all before it. docs/saved-solutions.md describes it.
/// </summary>
internal sealed class SavedFile
{
    public const int LatestVersion = 2;

    private const int HeaderLength = 24;
    private const int ChecksumLength = 4;

    private readonly byte[] bytes;

    private SavedFile(string path, byte[] bytes)
    {
        Location = new SourceLocation(path);
        this.bytes = bytes;
    }

    public readonly SourceLocation Location;

    /// <summary>The version of the format in which it was written, from 1.</summary>
    public int Version => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(8));

    public SavedKind Kind => (SavedKind)BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(12));

    private static ReadOnlySpan<byte> Signature => "MSSPINN\0"u8;

    /// <summary>Whether a file starts as ours do. One that cannot be read does not.</summary>
    public static bool IsOurs(string path)
    {
        try
        {
            if (new FileInfo(path) is not { Exists: true, Length: >= HeaderLength })
                return false;
            using var reader = new BinaryReader(File.OpenRead(path));
            return Signature.SequenceEqual(reader.ReadBytes(Signature.Length));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    /// <summary>Replaces the file all at once, or leaves it as it was.</summary>
    public static void Write(string path, SavedKind kind, Action<BinaryWriter> writeContent)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        writer.Write(Signature);
        writer.Write(VersionOf(kind));
        writer.Write((int)kind);
        writer.Write(0L);
        writeContent(writer);
        BinaryPrimitives.WriteInt64LittleEndian(buffer.GetBuffer().AsSpan(16), buffer.Length - HeaderLength);
        writer.Write(Crc32.Of(buffer.GetBuffer().AsSpan(0, (int)buffer.Length)));
        AtomicFile.Write(path, buffer.WriteTo);
    }

    /// <exception cref="ModelException">The file cannot be read, is not ours, is cut short or altered, or is too new.</exception>
    public static SavedFile Open(string path)
    {
        var location = new SourceLocation(path);
        try
        {
            var file = new SavedFile(path, File.ReadAllBytes(path));
            return file.Fault() is { } fault ? throw location.Error(fault) : file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw location.Error(
                Directory.Exists(path) ? "this is a folder, not a saved file."
                : File.Exists(path) ? $"the file cannot be read: {error.Message}"
                : "there is no such file.");
        }
    }

    /// <summary>Reads the whole content.</summary>
    /// <exception cref="ModelException">The file is of another kind, or its content makes no sense.</exception>
    public T Read<T>(SavedKind expected, Func<BinaryReader, T> readContent)
    {
        if (Kind != expected)
            throw Location.Error($"the file holds {Describe(Kind)}, not {Describe(expected)}.");
        if (Version > VersionOf(Kind))
            throw Location.Error(TooNew(VersionOf(Kind)));
        using var reader = new BinaryReader(new MemoryStream(bytes, HeaderLength, bytes.Length - HeaderLength - ChecksumLength));
        try
        {
            T content = readContent(reader);
            SavedValues.Require(reader.BaseStream.Position == reader.BaseStream.Length, "there is more than its content");
            return content;
        }
        catch (Exception error) when (error is IOException or InvalidDataException or FormatException or ArgumentException)
        {
            throw Location.Error($"the file's checksum is right, but its content is not valid: {error.Message}");
        }
    }

    // A checkpoint's content is that of version 1, so it says so, and an older MssPinn can resume it.
    private static int VersionOf(SavedKind kind) => kind == SavedKind.Checkpoint ? 1 : LatestVersion;

    private static string Describe(SavedKind kind) => kind switch
    {
        SavedKind.Solution => "a saved solution",
        SavedKind.Study => "a saved study",
        SavedKind.Checkpoint => "a training checkpoint",
        _ => "something that only a newer MssPinn can read",
    };

    private string TooNew(int latest) =>
        $"the file has format version {(uint)Version}, and this MssPinn reads up to {latest}. Use a newer MssPinn.";

    private string? Fault()
    {
        const string Remedy = "Copy it again from its source, or make it anew.";
        if (bytes.Length == 0)
            return $"the file is empty. {Remedy}";
        if (!Signature.StartsWith(bytes.AsSpan(0, Math.Min(bytes.Length, Signature.Length))))
            return $"this is not a file that MssPinn saved; such files come from {Mention.Save} and {Mention.Checkpoint}.";
        if (bytes.Length < HeaderLength + ChecksumLength)
            return $"the file is truncated: it ends within its header. {Remedy}";

        // A newer version may have another layout from here on.
        if ((uint)Version > LatestVersion)
            return TooNew(LatestVersion);
        ulong stated = BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(16));
        ulong present = (ulong)(bytes.Length - HeaderLength - ChecksumLength);
        if (present < stated)
            return $"the file is truncated: its content has {present} bytes of {stated}. {Remedy}";

        uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^ChecksumLength));
        bool intact = Version > 0 && present == stated && Crc32.Of(bytes.AsSpan(..^ChecksumLength)) == checksum;
        return intact ? null : $"the file has been altered or damaged: its checksum does not match. {Remedy}";
    }
}
