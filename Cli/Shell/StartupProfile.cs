using System.Runtime;
using System.Runtime.CompilerServices;
using MssPinn.Reliability;

namespace MssPinn.Cli.Shell;

/// <summary>
/// Has the runtime load and compile, on a second core, the methods that a solve is about to need. For a small model that takes
/// longer than the numerics. Packaging/Precompile.targets records the list, and without it nothing changes but the time.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private const string FileName = "startup.profile";

    private readonly Thread starter;
    private string? folder;

    public StartupProfile()
    {
        starter = new Thread(Play);
        starter.Start();
    }

    public void Dispose()
    {
        starter.Join();
        if (folder is null)
            return;
        try
        {
            // As it stops, the runtime takes its time to write a new profile, unless a folder stands in the file's place.
            string copy = Path.Combine(folder, FileName);
            File.Delete(copy);
            Directory.CreateDirectory(copy);
            ProfileOptimization.StartProfile(null);
            Directory.Delete(copy);
            Directory.Delete(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Something else has cleared the temporary folder during a long run.
        }
    }

    /// <summary>The default method's tables are the same for every model, so they need not wait for the file.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ComputeTables() => MethodTraits.Of(SolveMethod.GaussNewton).WarmUp();

    private void Play()
    {
        string recorded = Path.Combine(Path.GetDirectoryName(typeof(StartupProfile).Assembly.Location) ?? "", FileName);
        if (Environment.ProcessorCount < 2 || !File.Exists(recorded))
            return;
        try
        {
            // The runtime would rewrite the profile that it plays, in place, so runs that overlap each need their own copy.
            folder = Directory.CreateTempSubdirectory("msspinn-").FullName;
            File.WriteAllBytes(Path.Combine(folder, FileName), File.ReadAllBytes(recorded));
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(FileName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // With no temporary folder the solve only starts more slowly.
        }
        ComputeTables();
    }
}
