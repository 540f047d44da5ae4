using MssPinn.Reliability;

namespace MssPinn.Benchmarks.Rare;

/// <summary>A model of the Models folder, what is asked of it, and its true unreliability after a year.</summary>
internal sealed record RareCase(string File, double RelativeError, double Truth, params Measure[] Further)
{
    public const double Year = 8760;

    public static RareCase[] All { get; } =
    [
        new("racks.json", 0.01, 4.359203e-9),
        new("racks-in-prism.sm", 0.01, 4.359203e-9),
        new("wearing-groups.json", 0.03, 3.367811e-7),
        new("station.json", 0.03, 4.270803e-8, Measure.Mttf, Measure.ExpectedDowntime),
        new("deep-station.json", 0.03, 3.630189e-12),
        new("independent-station.json", 0.03, 1.515009e-6, Measure.Mttf, Measure.ExpectedDowntime),

        // This truth is itself an estimate, within 0.3%.
        new("grid.json", 0.01, 2.7693e-7),
    ];

    public string Name => Path.GetFileNameWithoutExtension(File);

    public SolveOptions Options => new()
    {
        Method = SolveMethod.ImportanceSampling,
        Horizon = Year,
        Measures = [Measure.Unreliability, .. Further],
        RelativeError = RelativeError,
    };

    public static RareCase Named(string name) =>
        Array.Find(All, each => each.Name == name) ?? throw new ArgumentException($"There is no case '{name}'.", nameof(name));

    public Model Load() => Model.Load(
        Path.Combine(Repository.Root, "Benchmarks", "Rare", "Models", File),
        new LoadOptions { Down = Path.GetExtension(File) == ".sm" ? "lost" : null });
}
