using System.Text;
using MssPinn.Engine.Sampling;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Dependence;
using static System.FormattableString;

namespace MssPinn.PropertyTests.Reliability.Systems;

public class DependenceProperties
{
    private const double Horizon = DependentPlant.Horizon;
    private const Trait InPrism = Trait.Crew | Trait.SharesLoad | Trait.WaitsForNext;

    [Fact]
    public void Counting_like_copies_changes_nothing() => Laws.ForAll(120, DependentPlant.Any(Trait.All), plant =>
    {
        Model model = plant.ToModel();
        Laws.AssertClose(Summary(model, countsCopies: false), Summary(model, countsCopies: true), 1e-9, floor: 1);
    });

    [Fact]
    public void A_plant_agrees_with_the_same_in_the_PRISM_language() =>
        Laws.ForAll(40, DependentPlant.Any(InPrism | Trait.Struck, "shared", "preemptive"), AssertSameAsPrism);

    [Fact]
    public void So_does_one_with_a_queue() => Laws.ForAll(25, DependentPlant.Any(InPrism, "first-come"), AssertSameAsPrism);

    [Fact]
    public void A_jump_names_every_part_that_it_affects_and_can_be_taken_back() =>
        Laws.ForAll(150, DependentPlant.Any(Trait.All), plant =>
    {
        var layout = PlantLayout.Listed(new PlantRules(plant.ToModel(hasMemory: true)));
        var schedule = EventSchedule.Until(layout, Horizon);
        var space = new PlantSpace(layout, schedule.Epochs);
        var chance = new Draws(new SeededRandom(1));
        space.Start(chance);
        space.Settle(chance);
        for (int jump = 0; jump < 60; jump++)
        {
            space.Commit();
            List<Move>[] before = Moves(space);
            double[] worth = Worth(space);
            (int Part, int Id)[] possible =
                [.. before.SelectMany((own, part) => own.Where(m => m.Weight > 0).Select(m => (part, m.Id)))];
            if (possible.Length + schedule.Epochs.Count == 0)
                return;
            foreach (bool isKept in (bool[])[false, true])
            {
                int choice = chance.Below(possible.Length + schedule.Epochs.Count);
                if (choice < possible.Length)
                    space.Take(possible[choice].Part, possible[choice].Id, chance);
                else
                    space.Apply(choice - possible.Length, chance);
                space.Settle(chance);
                int[] stale = space.Stale.Items.ToArray();
                Assert.All(
                    Moves(space).Index(),
                    now => Assert.True(stale.Contains(now.Index) || now.Item.SequenceEqual(before[now.Index])));
                if (isKept)
                    continue;
                space.Undo();
                space.Commit();
                Assert.Equal(before, Moves(space));
                Assert.Equal(worth, Worth(space));
                space.Commit();
            }
        }
    });

    private static List<Move>[] Moves(PlantSpace space)
    {
        List<Move>[] moves = Array.ConvertAll(new int[space.PartCount], _ => new List<Move>());
        for (int part = 0; part < moves.Length; part++)
            space.ListMoves(part, moves[part]);
        return moves;
    }

    private static double[] Worth(PlantSpace space) =>
    [
        space.Performance,
            .. space.Layout.Crews.SelectMany(c => (int[])[space.Busy(c.Place), space.Waiting(c.Place)]),
        .. space.Layout.Shelves.Select(shelf => space.WaitingForSpare(shelf.Place)),
    ];

    /// <summary>For each group at the horizon: every census's probability, the queues, and what is paid.</summary>
    private static double[] Summary(Model model, bool countsCopies)
    {
        var summary = new List<double>();
        foreach (ComponentGroup group in GroupChains.TryBuild(new(model), Horizon, 1_000_000, out _, default, countsCopies)!)
        {
            var p = new double[group.Chain.StateCount];
            Uniformization.Solve(new(group.Chain, Horizon, Readout.OfStates(p.Length), new() { Tolerance = 1e-11 }))
                .Evaluate(Horizon, p);
            summary.AddRange(new Census(model, group, group.Components).Gather(p));
            summary.AddRange(group.Crews.SelectMany(crew => (double[])[Laws.Dot(p, crew.Busy), Laws.Dot(p, crew.Queue.Waiting)]));
            summary.AddRange(group.Spares.Select(spare => Laws.Dot(p, spare.Queue.Waiting)));
            summary.AddRange(group.CostsAtStart);
            summary.AddRange(group.Costs.Select(cost => cost.FromTransitions.Sum(flow => Laws.Dot(p, flow.PerState))));
            summary.AddRange(group.Costs.SelectMany(cost => cost.FromEvents, (_, paid) => Laws.Dot(p, paid.PerState)));
        }
        return [.. summary];
    }

    private static void AssertSameAsPrism(DependentPlant plant)
    {
        var options = new SolveOptions
        {
            Horizon = Horizon,
            Measures =
                [Measure.Unavailability, Measure.Unreliability, Measure.ExpectedFailures, Measure.Mttf, Measure.SteadyState],
        };
        Solution ours = plant.ToModel().Solve(options);
        Solution theirs = Model.FromText(Prism(plant), ModelFormat.Prism, new() { Up = "meets" }).Solve(options);
        Laws.AssertClose(Values(theirs), Values(ours), 1e-7);

        static double[] Values(Solution s) =>
            [s.Unavailability(Horizon), s.Unreliability(Horizon), s.ExpectedFailures, s.SteadyStateUnavailability, 1 / s.Mttf];
    }

    /// <summary>A module for each copy. A copy that is down has d = 1, and in a queue its place as q.</summary>
    private static string Prism(DependentPlant plant)
    {
        int[] partOf = [.. plant.Parts.SelectMany((part, p) => Enumerable.Repeat(p, part.Count))];
        int[] all = [.. Enumerable.Range(0, partOf.Length)],
            jobs = Array.FindAll(all, i => plant.Parts[partOf[i]].Has(Trait.Crew));
        bool queues = plant.Policy == "first-come";
        var text = new StringBuilder(Invariant($"ctmc\nlabel \"meets\" = {all.Length} - {Down(all)} >= {plant.Demand};\n"));
        text.Append(Invariant($"module surge [shock] true -> {DependentPlant.ShockRate} : true; endmodule\n"));
        foreach (int i in all)
        {
            int p = partOf[i];
            PartCase part = plant.Parts[p];
            string next = Down(all.Where(j => partOf[j] == plant.Next(p))),
                load = part.Has(Trait.SharesLoad) ? $"(1 + {next})" : "1";
            string speed = !part.Has(Trait.Crew) ? "1"
                : queues ? $"(q{i} <= {plant.Fitters} ? 1 : 0)"
                : plant.Policy == "shared" ? $"min(1, {plant.Fitters} / {Down(jobs)})"
                : $"({Down(jobs.Where(j => j < i))} < {plant.Fitters} ? 1 : 0)";
            string joins = queues && part.Has(Trait.Crew) ? $"{Down(jobs)} + 1" : "0",
                may = part.Has(Trait.WaitsForNext) ? $"{next} != 2" : "true";
            text.Append(Invariant($"""
                module m{i} d{i} : [0..1]; q{i} : [0..4];
                [] d{i} = 0 -> {DependentPlant.FailureRate(p)} * {load} : (d{i}' = 1) & (q{i}' = {joins});
                [fix{i}] d{i} = 1 & {may} -> {DependentPlant.RepairRate(p)} * {speed} : (d{i}' = 0) & (q{i}' = 0);

                """));
            foreach (int j in jobs.Where(j => j != i && queues))
                text.Append(Invariant($"[fix{j}] true -> (q{i}' = q{i} > q{j} ? q{i} - 1 : q{i});\n"));
            if (part.Has(Trait.Struck))
                text.Append(Invariant(
                    $"[shock] true -> {DependentPlant.ShockChance} : (d{i}' = 1) + 1 - {DependentPlant.ShockChance} : true;\n"));
            text.Append("endmodule\n");
        }
        return text.ToString();

        static string Down(IEnumerable<int> copies) =>
            $"({string.Join(" + ", copies.Select(i => Invariant($"d{i}")).Prepend("0"))})";
    }

    private sealed class Draws(SeededRandom random) : IChance
    {
        public int Below(int count) => (int)(random.NextDouble() * count);

        public int Pick(ReadOnlySpan<double> probabilities) => Below(probabilities.Length);
    }
}
