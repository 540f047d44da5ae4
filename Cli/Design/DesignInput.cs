using System.CommandLine;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Design;

/// <summary>What sweep and optimize both read from a command line.</summary>
internal static class DesignInput
{
    /// <summary>The options of solve that make sense at many points.</summary>
    public static Symbol[] OfSolve =>
    [
        Shared.Horizon, Shared.Measures, SolutionOutput.Sil, SolutionOutput.Level, .. ModelInput.Symbols, Shared.Method,
        Shared.Tolerance, Shared.Iterations, Shared.Samples, Shared.RelativeError, Shared.Seed, Shared.Threads, Shared.Backend,
        Shared.Kernels, Shared.Precision, Shared.Format, Shared.Output, Shared.Report,
    ];

    public static DesignOptions DesignOptions(this Invocation invocation) => new()
    {
        Solve = invocation.SolveOptions(),
        Sil = invocation.Has(SolutionOutput.Sil),
        ReliabilityLevel = invocation.Get(SolutionOutput.Level),
        ResolveMentions = Flags.Resolve,
    };

    /// <summary>The same questions, in the form that labels and tables take.</summary>
    public static ResultOptions Asked(this DesignOptions options) =>
        new() { Measures = options.Solve.Measures, Sil = options.Sil, ReliabilityLevel = options.ReliabilityLevel };

    /// <summary>Splits NAME=A:B:C, or else says which forms there are.</summary>
    public static (string Name, string[] Parts) Split(string text, string forms) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } values]
            ? (name, values.Split(':', StringSplitOptions.TrimEntries))
            : throw NotOf(forms, text);

    public static UsageException NotOf(string forms, string text) => new($"--vary takes {forms}, not '{text}'.");

    public static double Number(string name, string text) => ModelInput.Value($"--vary {name}", text);

    /// <summary>Reads the model as it stands or, if that needs values for what is varied, with some of theirs.</summary>
    /// <param name="invocation">Names the model.</param>
    /// <param name="varied">Each name, and its values from first to last.</param>
    public static Model LoadVaried(this Invocation invocation, (string Name, IReadOnlyList<double> Values)[] varied)
    {
        LoadOptions options = invocation.LoadOptions();
        if (Array.Find(varied, variable => options.Values.ContainsKey(variable.Name)).Name is string both)
            throw new UsageException($"--set and --vary both give '{both}' a value; keep one of them.");

        LoadOptions At(Func<IReadOnlyList<double>, double> choose)
        {
            var values = new Dictionary<string, double>(options.Values);
            foreach ((string name, IReadOnlyList<double> own) in varied)
                values[name] = choose(own);
            return options with { Values = values };
        }

        // The fault to report is that of the first point, since a constant that is merely open is no fault here.
        var faults = new List<ModelException>();
        foreach (LoadOptions attempt in (LoadOptions[])[options, At(v => v[0]), At(v => v[v.Count / 2]), At(v => v[^1])])
        {
            try
            {
                return invocation.LoadModel(attempt);
            }
            catch (ModelException fault) when (IsRereadable(invocation.Get(Shared.Model)))
            {
                faults.Add(fault);
            }
        }
        throw faults[1];
    }

    // A pipe gives its text once.
    private static bool IsRereadable(string path) => Path.HasExtension(path) || !File.Exists(path);
}
