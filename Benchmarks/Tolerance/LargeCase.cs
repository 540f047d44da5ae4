using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Benchmarks.Tolerance;

/// <summary>A large chain and its mission time.</summary>
internal sealed record LargeCase(string Name, double Horizon, Func<Model> Load)
{
    // The PRISM Benchmark Suite's models are not ours to ship, so their cases run only where they lie beside the checkout.
    private static readonly string PrismFolder =
        Environment.GetEnvironmentVariable("MSSPINN_PRISM_MODELS") ?? Path.Combine("..", "shared", "data", "prism");

    public static bool HasPrismModels => File.Exists(Path.Combine(PrismFolder, "cluster.sm"));

    /// <summary>Cases that uniformization can finish too.</summary>
    public static LargeCase[] Compared =>
        HasPrismModels ? [RepairCrew(13), Cluster(16), Cluster(64), Embedded(2)] : [RepairCrew(13)];

    /// <summary>Pairs of one model at a size and at about ten times it.</summary>
    public static LargeCase[] Scaled =>
    [
        .. HasPrismModels ? [Cluster(40), Cluster(128)] : new[] { RepairCrew(18), RepairCrew(40) },
        AgeingFleet(50), AgeingFleet(500),
    ];

    /// <summary>Cases with a file, which the command can solve too.</summary>
    public static LargeCase[] AgainstCvode => HasPrismModels
        ? [Propulsion, Embedded(8), Cluster(16), Cluster(64), RepairCrew(13)]
        : [Propulsion, RepairCrew(13)];

    /// <summary>Missions from far below the point at which the two methods take equally long to far above it.</summary>
    public static LargeCase[] Crossing =>
    [
        .. Missions(RepairCrew(13), 0.1, 100),
        .. HasPrismModels ? Missions(Cluster(64), 0.1, 100).Concat(Missions(Embedded(8), 100, 1e5)) : [],
        .. Missions(TwoQueues, 0.1, 300),
    ];

    /// <summary>The model as the command takes it.</summary>
    public string Arguments { get; private init; } = "";

    private static LargeCase Propulsion =>
        new("propulsion", 60000, () => Model.Load(Example("propulsion.json"))) { Arguments = "propulsion" };

    private static LargeCase TwoQueues => FromFile(
        "two queues", 0, Path.Combine(AppContext.BaseDirectory, "Tolerance", "two-queues.sm"), new() { ["cap"] = 150 },
        "down", "full");

    private static LargeCase Embedded(int count) => FromFile(
        $"embedded, MAX_COUNT={count}", 30 * 24 * 3600, Path.Combine(PrismFolder, "embedded.sm"),
        new() { ["MAX_COUNT"] = count }, "down", "down");

    // With so few units needed nearly every state is up, and so stays in the chain whose failure is absorbing.
    private static LargeCase RepairCrew(int units) => FromFile(
        $"repair-crew, units={units}", 8760, Example("repair-crew.sm"), new() { ["units"] = units, ["needed"] = 2 },
        "down", "failed");

    private static LargeCase Cluster(int size) =>
        FromFile($"cluster, N={size}", 2000, Path.Combine(PrismFolder, "cluster.sm"), new() { ["N"] = size }, "up", "minimum");

    private static LargeCase FromFile(
        string name, double horizon, string path, Dictionary<string, double> values, string side, string label)
    {
        LoadOptions options = side == "up" ? new() { Values = values, Up = label } : new() { Values = values, Down = label };
        string settings = string.Concat(values.Select(value => $" --set {value.Key}={value.Value}"));
        return new(name, horizon, () => Model.Load(path, options)) { Arguments = $"\"{path}\" --{side} {label}{settings}" };
    }

    /// <summary>Two for each decade.</summary>
    private static IEnumerable<LargeCase> Missions(LargeCase model, double shortest, double longest) =>
        Enumerable.Range(0, (int)Math.Round(2 * Math.Log10(longest / shortest)) + 1)
            .Select(step => model with { Horizon = shortest * Math.Pow(10, step / 2) * (step % 2 == 0 ? 1 : 3) });

    private static string Example(string file) => Path.Combine(AppContext.BaseDirectory, "examples", file);

    /// <summary>The number of failed units in a fleet that wears out, with a repair capacity that follows the seasons.</summary>
    private static LargeCase AgeingFleet(int states) => new($"ageing fleet of {states - 1}, varying rates", 8760, () =>
    {
        var model = new ModelBuilder();
        for (int failed = 0; failed < states; failed++)
            model.State($"f{failed}", up: failed + 1 < states);
        for (int failed = 0; failed + 1 < states; failed++)
        {
            model.Transition($"f{failed}", $"f{failed + 1}", Invariant($"{states - 1 - failed} * weibull(2.5, 2000)"));
            model.Transition($"f{failed + 1}", $"f{failed}", Invariant($"{states} * 2e-4 * (1 + 0.5 * sin(2 * pi * t / 8760))"));
        }
        return model.Build();
    });
}
