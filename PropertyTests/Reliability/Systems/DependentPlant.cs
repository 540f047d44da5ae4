using System.Text.Json.Nodes;
using FsCheck;
using FsCheck.Fluent;
using MssPinn.Reliability;

namespace MssPinn.PropertyTests.Reliability.Systems;

/// <summary>What a component may have beyond failing and being repaired.</summary>
[Flags]
internal enum Trait
{
    None = 0,
    Crew = 1,
    SharesLoad = 2,
    WaitsForNext = 4,
    Struck = 8,
    Spare = 16,
    Standby = 32,
    Escapes = 64,
    Tested = 128,
    Retries = 256,
    Swapped = 512,
    All = 1023,
}

internal sealed record PartCase(int Count, Trait Traits)
{
    public bool Has(Trait trait) => Traits.HasFlag(trait);
}

/// <summary>
/// A plant of at most four copies, whose components fail and are repaired at unlike rates. Each reads the next.
/// </summary>
internal sealed record DependentPlant(PartCase[] Parts, string Policy, int Fitters, int Stock, int Demand)
{
    public const double Horizon = 3, ShockRate = 0.3, ShockChance = 0.6;

    private const int MostCopies = 4;

    public static Arbitrary<DependentPlant> Any(Trait allowed, params string[] policies) => Arb.From(
        from size in Gen.Choose(1, 3)
        from parts in (
            from count in Gen.Choose(1, 3)
            from traits in Gen.Choose(0, (int)Trait.All)
            from crew in Gen.Elements(Trait.None, Trait.Crew)
            select new PartCase(count, ((Trait)traits | crew) & allowed)).ArrayOf(size)
        where parts.Sum(part => part.Count) <= MostCopies
        from policy in Gen.Elements(policies.Length > 0 ? policies : ["first-come", "priority", "preemptive", "shared"])
        from fitters in Gen.Elements(1, 1, 2)
        from stock in Gen.Choose(0, 1)
        from demand in Gen.Choose(1, size)
        select new DependentPlant(parts, policy, fitters, stock, demand),
        plant => plant.Shrink());

    public static double FailureRate(int part) => 0.4 + (0.3 * part);

    public static double RepairRate(int part) => 1.5 - (0.4 * part);

    public int Next(int part) => (part + 1) % Parts.Length;

    /// <param name="hasMemory">Whether repairs and lead times have laws other than the exponential.</param>
    public Model ToModel(bool hasMemory = false) => Model.FromText(ToJson(hasMemory), ModelFormat.Json);

    public override string ToString() => ToJson(hasMemory: false);

    private static JsonObject Step(string from, JsonNode to, string key, JsonNode value) =>
        new() { ["from"] = from, ["to"] = to, [key] = value, ["cost"] = 2 };

    private static JsonObject Instant(string from, JsonNode to, string when)
    {
        JsonObject step = Step(from, to, "after", 0);
        step["when"] = when;
        return step;
    }

    private IEnumerable<DependentPlant> Shrink()
    {
        for (int p = 0; p < Parts.Length; p++)
        {
            if (Parts.Length > 1)
                yield return this with { Parts = [.. Parts[..p], .. Parts[(p + 1)..]], Demand = 1 };
            IEnumerable<PartCase> simpler = Enum.GetValues<Trait>().Where(trait => trait != Trait.None && Parts[p].Has(trait))
                .Select(trait => Parts[p] with { Traits = Parts[p].Traits & ~trait });
            foreach (PartCase part in Parts[p].Count > 1
                ? simpler.Prepend(Parts[p] with { Count = Parts[p].Count - 1 }) : simpler)
                yield return this with { Parts = [.. Parts[..p], part, .. Parts[(p + 1)..]] };
        }
    }

    private string ToJson(bool hasMemory)
    {
        var model = new JsonObject
        {
            ["horizon"] = Horizon,
            ["crews"] = new JsonArray(new JsonObject { ["name"] = "fitters", ["count"] = Fitters, ["policy"] = Policy }),
            ["spares"] = new JsonArray(
                new JsonObject
                {
                    ["name"] = "kit",
                    ["stock"] = Stock,
                    ["leadTime"] = hasMemory ? "uniform(0.2, 2)" : "exponential(1)"
                }),
            ["components"] = new JsonArray([.. Parts.Select((_, p) => Component(p, hasMemory))]),
            ["structure"] = string.Join(" + ", Parts.Select((_, p) => $"c{p}")),
            ["demand"] = Demand,
        };
        JsonNode[] moves =
        [
            .. Enumerable.Range(0, Parts.Length).Where(p => Parts[p].Has(Trait.Struck)).Select(p =>
                new JsonObject { ["component"] = $"c{p}", ["from"] = "up", ["to"] = "down", ["probability"] = ShockChance }),
        ];
        if (moves.Length > 0)
            model["commonCauses"] =
                new JsonArray(new JsonObject { ["name"] = "surge", ["rate"] = ShockRate, ["moves"] = new JsonArray(moves) });
        return model.ToJsonString();
    }

    private JsonObject Component(int p, bool hasMemory)
    {
        PartCase part = Parts[p];
        string load = part.Has(Trait.SharesLoad) ? $" * (1 + c{Next(p)}.down)" : "";
        JsonObject repair = hasMemory
            ? Step("down", part.Has(Trait.Standby) ? "idle" : "up", "after", "gamma(2, 0.4)")
            : Step("down", part.Has(Trait.Standby) ? "idle" : "up", "rate", RepairRate(p));
        if (part.Has(Trait.Crew))
            repair["crew"] = "fitters";
        if (part.Has(Trait.Spare))
            repair["spare"] = "kit";
        if (part.Has(Trait.WaitsForNext))
            repair["when"] = $"c{Next(p)}.down != 2";
        JsonArray steps = [Step("up", "down", "rate", FormattableString.Invariant($"{FailureRate(p)}{load}")), repair];
        if (part.Has(Trait.Standby))
        {
            var outcomes = new JsonObject { ["up"] = 0.7, ["down"] = 0.2, [part.Has(Trait.Retries) ? "idle" : "off"] = 0.1 };
            steps.Add(Instant("idle", outcomes, $"c{p}.up + c{Next(p)}.up < 2"));
            steps.Add(Step("off", "idle", "rate", 1));
        }
        if (part.Has(Trait.Escapes))
            steps.Add(Step("down", "up", "rate", 0.25));
        if (part.Has(Trait.Swapped))
            steps.Add(Instant("down", "up", $"c{p}.down > 2 | (c{p}.down > 1 & c{Next(p)}.down > 0)"));
        var component = new JsonObject
        {
            ["name"] = $"c{p}",
            ["count"] = part.Count,
            ["states"] = JsonNode.Parse("""
                [{"name": "up", "performance": 1}, {"name": "down", "performance": 0, "cost": 3},
                 {"name": "idle", "performance": 0}, {"name": "off", "performance": 0}]
                """),
            ["initial"] = part.Has(Trait.Standby) ? "idle" : "up",
            ["transitions"] = steps,
        };
        if (part.Has(Trait.Tested))
        {
            component["events"] = JsonNode.Parse($$"""
                [{"every": {{p + 1}}, "cost": 1, "moves": [
                  {"from": "down", "to": "up", "probability": 0.5, "cost": 4}, {"from": "up", "to": "down", "probability": 0.2}]}]
                """);
        }
        return component;
    }
}
