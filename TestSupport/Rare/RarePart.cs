using MssPinn.Engine.Sampling;
using static System.FormattableString;

namespace MssPinn.TestSupport.Rare;

/// <summary>A few units of a <see cref="RarePlant"/> that depend on no others: their JSON, and their truth.</summary>
internal sealed partial class RarePart
{
    private readonly string name;
    private readonly SeededRandom random;
    private readonly double horizon;
    private readonly double scale;

    /// <param name="kind">What to draw.</param>
    /// <param name="name">The start of all its names.</param>
    /// <param name="seed">Chooses all but the scale.</param>
    /// <param name="horizon">The mission.</param>
    /// <param name="scale">About the rate at which its units fail.</param>
    public RarePart(RareKind kind, string name, long seed, double horizon, double scale)
    {
        this.name = name;
        this.horizon = horizon;
        this.scale = scale;
        random = new SeededRandom(seed);
        Truth = kind switch
        {
            RareKind.SeveralStates => Wearing(),
            RareKind.Delays => Erlang(),
            RareKind.FixedRepairs => FixedRepairs(),
            RareKind.VaryingRates => Varying(),
            RareKind.Events => Tested(),
            RareKind.NoRepair => Unrepaired(),
            RareKind.StartFailures => Standby(),
            RareKind.UnlikelyShock => Shocked(),
            RareKind.UnlikelyStorm => Stormy(),
            _ => SharingACrew(),
        };
    }

    public RareTruth Truth { get; }

    public List<string> Components { get; } = [];

    public List<string> Crews { get; } = [];

    public List<string> CommonCauses { get; } = [];

    /// <summary>The condition under which it is up.</summary>
    public string Condition { get; private set; } = "";

    private static bool IsFailed(int state, int unit) => (state >> unit & 1) == 1;

    private static int Power(int radix, int unit) => (int)Math.Pow(radix, unit);

    private static int Digit(int state, int radix, int unit) => state / Power(radix, unit) % radix;

    private string Unit(int index) => Invariant($"{name}{index}");

    private string Sum(int units, string suffix = "") =>
        string.Join(" + ", Enumerable.Range(0, units).Select(i => Unit(i) + suffix));

    private double LogUniform(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    private double[] FailureRates(int units) => [.. Enumerable.Range(0, units).Select(_ => scale * LogUniform(0.3, 3))];

    private double[] RepairTimes(int units) => [.. Enumerable.Range(0, units).Select(_ => LogUniform(8, 80))];

    /// <summary>A chain with a bit for each unit, set while it is down, that is down once so many are.</summary>
    private SmallChain Voting(int units, int fatal, bool isRepaired = true, int furtherBits = 0)
    {
        Condition = Invariant($"{Sum(units)} > {units - fatal}");
        return new(1 << (units + furtherBits), state => int.PopCount(state % (1 << units)) >= fatal) { IsRepaired = isRepaired };
    }

    private void AddUnit(int unit, string transitions, int capacity = 1, string more = "") => Components.Add(Invariant($$"""
        {"name": "{{Unit(unit)}}", "states": [{"name": "up", "performance": {{capacity}}}, {"name": "down", "performance": 0}],
         "initial": "up", "transitions": [{{transitions}}]{{more}}}
        """));

    private static string Move(string from, string to, FormattableString rate, string more = "") =>
        $$"""{"from": "{{from}}", "to": "{{to}}", "rate": "{{Invariant(rate)}}"{{more}}}""";
}
