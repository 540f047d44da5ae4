namespace MssPinn.Tests.Gpu;

/// <summary>Finds the outside programs that tests run.</summary>
internal static class Programs
{
    /// <summary>A program's path. Skips the test, visibly, where it is not on the PATH.</summary>
    public static string Require(string name)
    {
        string? found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, $"{name} is not on the PATH.");
        return found;
    }
}
