namespace MssPinn.Reliability.Storage;

/// <summary>
/// Writes a file so that it is either complete or untouched. A symbolic link stays one, and its target is written.
/// </summary>
internal static class AtomicFile
{
    // The limit of the Linux kernel.
    private const int MaxLinks = 40;

    /// <summary>Finds out, before the work whose result is to be written, whether it can be.</summary>
    /// <exception cref="ModelException">The file cannot be written.</exception>
    public static void CheckWritable(string path) => Attempt(path, target =>
    {
        if (!HasNothingToLose(target))
            CreateBeside(target, FileOptions.DeleteOnClose).Dispose();
    });

    /// <exception cref="ModelException">The file cannot be written. What it held is still there.</exception>
    public static void Write(string path, Action<Stream> write) => Attempt(path, target =>
    {
        if (HasNothingToLose(target))
            Append(target, write);
        else
            Replace(target, write);
    });

    /// <summary>Whether two paths lead to one file, through whatever links.</summary>
    public static bool IsSameFile(string first, string second)
    {
        try
        {
            StringComparison comparison = OperatingSystem.IsLinux()
                ? StringComparison.Ordinal
                : StringComparison.OrdinalIgnoreCase;
            return string.Equals(Resolve(first), Resolve(second), comparison);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    private static void Attempt(string path, Action<string> action)
    {
        ModelException Failure(string cause) => new($"cannot be written: {cause}", path);

        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
            throw new ModelException($"'{path}' is not a file name.");
        try
        {
            string target = Resolve(path);
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
                throw Failure("it names a folder.");
            action(target);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failure(error switch
            {
                DirectoryNotFoundException => "its folder does not exist.",
                FileNotFoundException => "no file can be made there.",
                UnauthorizedAccessException => "permission is denied.",
                PathTooLongException => "the name is too long.",
                _ => error.Message,
            });
        }
    }

    private static void Replace(string target, Action<Stream> write)
    {
        FileStream stream = CreateBeside(target, FileOptions.None);

        // Another thread may end the process meanwhile, and then no finally block runs.
        void Discard(object? sender, EventArgs exit) => File.Delete(stream.Name);
        AppDomain.CurrentDomain.ProcessExit += Discard;
        try
        {
            using (stream)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            File.Move(stream.Name, target, overwrite: true);
        }
        finally
        {
            AppDomain.CurrentDomain.ProcessExit -= Discard;
            File.Delete(stream.Name);
        }
    }

    private static FileStream CreateBeside(string target, FileOptions options)
    {
        // A rename would replace a write-protected file without complaint.
        if (File.Exists(target))
            File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        string temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
        return new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 << 16, options);
    }

    private static void Append(string target, Action<Stream> write)
    {
        using var content = new MemoryStream();
        write(content);
        using var stream = new FileStream(target, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
        content.WriteTo(stream);
    }

    // Devices and pipes must be written in place. .NET cannot tell them from empty files, to which that does no harm.
    private static bool HasNothingToLose(string target) =>
        IsDescriptor(target) || new FileInfo(target) is { Exists: true, Length: 0 };

    // These links stand for a stream that is already open, whatever file they seem to point to.
    private static bool IsDescriptor(string path) =>
        path.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || (path.StartsWith("/proc/", StringComparison.Ordinal) && path.Contains("/fd/", StringComparison.Ordinal));

    private static string Resolve(string path, int links = 0)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not string folder)
            return path;
        folder = Resolve(folder, links);
        path = Path.Combine(folder, Path.GetFileName(path));
        if (IsDescriptor(path) || new FileInfo(path).LinkTarget is not string target)
            return path;
        return links < MaxLinks
            ? Resolve(Path.Combine(folder, target), links + 1)
            : throw new IOException("its links form a loop.");
    }
}
