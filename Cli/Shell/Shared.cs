using System.CommandLine;

namespace MssPinn.Cli.Shell;

/// <summary>The arguments and options that mean the same in every command that has them.</summary>
internal static class Shared
{
    public const int MaxTimes = 1_000_000;

    public static readonly Argument<string> Model = new("MODEL")
    {
        Description = "A model file: .json, .csv, .tsv, .sm, .prism, .tra, .drn, .xml or .dft. Or the name of a built-in model.",
    };

    public static readonly ValueOption<string?> Method = Define.Choice(
        "--method",
        "Neural: gauss-newton, pcgrad or adam. Classical: ode, uniformization or monte-carlo. "
            + "For rare failures of large models: importance-sampling. "
            + "The default, auto, is gauss-newton, or uniformization for a large chain on which that is quicker, and simulates "
            + "what has no exact solution.",
        Names.Methods);

    public static readonly ValueOption<BackendChoice?> Backend = new(
        "--backend",
        "NAME",
        "Where pcgrad, adam and importance-sampling train: auto (the default), simd, cuda, opencl or ilgpu-cpu. "
            + "'msspinn devices' lists them.",
        texts => BackendChoice.Parse(Define.Single("--backend", texts)));

    public static readonly ValueOption<string[]?> Kernels = Define.List(
        "--kernels",
        "NAME,...",
        "Variants of a device's kernels to train with: tiled-product, group-gram or both.",
        text => Define.Word("--kernels", text, [BackendInput.TiledProduct, BackendInput.GroupGram]));

    public static readonly ValueOption<string?> Precision =
        Define.Choice("--precision", "The arithmetic that pcgrad, adam and importance-sampling train in.", "single", "double");

    public static readonly ValueOption<int?> Threads =
        Define.Integer("--threads", "The most threads to use. All cores by default.", max: 1024);

    public static readonly ValueOption<int?> Seed =
        Define.Integer("--seed", "The seed of all random choices; 1 by default.", min: 0);

    public static readonly ValueOption<int?> Seeds = Define.Integer("--seeds", "Run seeds 1 to N.", max: 10_000);

    public static readonly ValueOption<int?> Iterations =
        Define.Integer("--iterations", "The budget of iterations; where networks are trained, that of each.");

    public static readonly ValueOption<int?> Samples =
        Define.Integer("--samples", "The number of Monte Carlo histories; with --relative-error, the most.");

    public static readonly ValueOption<double?> RelativeError = Define.Number(
        "--relative-error",
        "X",
        "Simulate until each measure's 95% interval is within this share of it; 0.01 for importance-sampling and auto.",
        "a number above 0 and below 1",
        x => x is > 0 and < 1);

    public static readonly ValueOption<double?> Tolerance = Define.Number(
        "--tolerance",
        "X",
        "The error bound to reach; 1e-8 by default for gauss-newton, ode and uniformization.",
        "a number above 0 and below 1",
        x => x is > 0 and < 1);

    public static readonly ValueOption<double?> Horizon =
        Define.Number("--horizon", "T", "The mission time, in place of the model's.", "a positive number", x => x > 0);

    public static readonly ValueOption<double[]?> At = Define.List(
        "--at",
        "T1,T2,...",
        "The times to report, in any order.",
        text => Define.Real("--at", text, "times of 0 or more between commas", x => x >= 0));

    public static readonly ValueOption<int?> Points =
        Define.Integer("--points", "Report N evenly spaced times from 0 to the horizon.", max: MaxTimes);

    /// <summary>Values stay text, as a PRISM constant may be a boolean and a study takes ranges.</summary>
    public static readonly ValueOption<Dictionary<string, string>?> Set =
        new("--set", "NAME=VALUE", "Give a parameter or constant a value. Repeat it for several.", Assignments);

    public static readonly ValueOption<string?> Up =
        Define.Text("--up", "LABEL", "The states in which the system is up: a label, or names between commas.");

    public static readonly ValueOption<string?> Down =
        Define.Text("--down", "LABEL", "The states in which it is down, likewise.");

    public static readonly ValueOption<string?> Initial = Define.Text("--initial", "STATE", "The state in which it starts.");

    public static readonly ValueOption<string?> Top =
        Define.Text("--top", "GATE", "The top event of a fault tree that has several.");

    public static readonly ValueOption<string[]?> Include =
        new("--include", "XML", "A further Open-PSA file of the same model. Repeat it for several.", paths => paths);

    public static readonly ValueOption<int?> MaxStates =
        Define.Integer("--max-states", "Raise or lower the limit on the states of a chain.");

    public static readonly ValueOption<string[]?> Measures = new(
        "--measures", "A,B,...", "Compute only these, named as in the JSON result.",
        texts => [.. texts.SelectMany(ResultKeyText.Split)]);

    public static readonly Option<bool> Check = Define.Flag("--check", "Also solve classically, and compare every result.");

    public static readonly ValueOption<string?> Format = Define.Choice(
        "--format",
        "The form of the result. By default a table, or what the extension of --output names.",
        "table", "csv", "json");

    public static readonly ValueOption<string?> Output =
        Define.Text("--output", Define.OutputFile, "Write the result to a file in place of standard output.");

    public static readonly ValueOption<string?> Report =
        Define.Text("--report", Define.OutputFile, "Also write a self-contained HTML page with charts.");

    public static readonly ValueOption<string?> Save =
        Define.Text("--save", Define.OutputFile, "Also save the trained network, for 'evaluate'.");

    public static readonly ValueOption<string?> Checkpoint = Define.Text(
        "--checkpoint", Define.OutputFile, "Keep the progress of pcgrad and adam in a file, and carry on from it if it exists.");

    private static Dictionary<string, string> Assignments(string[] texts)
    {
        var values = new Dictionary<string, string>();

        // PRISM's users write several as N=2,T=5. A comma with no name after it is left for the number's own message.
        foreach (string text in texts.SelectMany(Parts))
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
                throw new UsageException($"--set takes NAME=VALUE, not '{text}'.");
            if (!values.TryAdd(name, value))
                throw new UsageException($"--set gives '{name}' two values.");
        }
        return values;

        static string[] Parts(string text) => text.Split(',').All(part => part.Contains('=')) ? text.Split(',') : [text];
    }
}
