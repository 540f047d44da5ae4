using System.Globalization;
using System.Numerics;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;

namespace MssPinn.PropertyTests.Reliability.Systems;

/// <summary>Fault trees, from their text to their results, against every combination of their events.</summary>
public class TreeProperties
{
    [Theory]
    [InlineData("and or atleast")]
    [InlineData("and or and or atleast not xor nand nor")]
    public void Probability_importance_and_cut_sets_agree_with_enumeration(string kinds) =>
        Laws.ForAll(150, TreeCase.Any(kinds.Split(' ')), tree =>
        {
            Solution solution = Model.FromText(tree.ToXml(), ModelFormat.OpenPsa, new() { Top = tree.Top }).Solve();
            bool[] holds = [.. Enumerable.Range(0, 1 << TreeCase.Events).Select(tree.Holds)];
            double down = Down(failed => failed);

            Assert.Equal(down, solution.Unavailability(1), 1e-14);
            foreach (ComponentImportance importance in solution.Importance(1))
            {
                int bit = Bit(importance.Name);
                (double worst, double best) = (Down(failed => failed | bit), Down(failed => failed & ~bit));
                Assert.Equal(worst - best, importance.Birnbaum, 1e-14);
                Assert.Equal(worst, down == 0 ? worst : importance.RiskAchievementWorth * down, 1e-13);
                Assert.Equal(best, down == 0 ? best : down / importance.RiskReductionWorth, 1e-13);
            }

            var minimal = new List<int>();
            foreach (int failed in Enumerable.Range(0, holds.Length).Where(failed => holds[failed]))
            {
                if (!minimal.Exists(smaller => (smaller & ~failed) == 0))
                    minimal.Add(failed);
            }
            MinimalCutSets found = solution.CutSets;
            Assert.Equal(minimal.Count, found.Count);
            Assert.Equal(minimal, found.Likeliest(1000).Select(set => set.Components.Sum(Bit)).Order());
            Assert.Equal(
                minimal.Select(set => BitOperations.PopCount((uint)set)).Where(order => order > 0).Order(),
                found.ByOrder.SelectMany((count, index) => Enumerable.Repeat(index + 1, (int)count)));
            Laws.AssertClose(
                [.. minimal.Select(set => Chance(set, ofWorking: _ => 1)).OrderDescending().Take(3)],
                [.. found.Likeliest(3).Select(set => set.Probability)],
                1e-14);

            double Down(Func<int, int> held) => Enumerable.Range(0, holds.Length)
                .Sum(failed => holds[held(failed)] ? Chance(failed, e => 1 - TreeCase.Probability(e)) : 0);
        });

    private static int Bit(string name) => 1 << int.Parse(name[1..], CultureInfo.InvariantCulture);

    private static double Chance(int failed, Func<int, double> ofWorking)
    {
        double product = 1;
        for (int e = 0; e < TreeCase.Events; e++)
            product *= (failed >> e & 1) == 1 ? TreeCase.Probability(e) : ofWorking(e);
        return product;
    }
}
