using MssPinn.Reliability.Methods.GaussNewton;

namespace MssPinn.Tests.Reliability.Methods.GaussNewton;

public sealed class DecouplingTests
{
    [Fact]
    public void Systems_that_are_solved_side_by_side_do_not_enter_each_other()
    {
        for (double stretch = 0; stretch <= ClockTables.MaxStretch; stretch += ClockTables.StretchStep)
        {
            Decoupling decoupling = ClockTables.For(stretch).Decoupled(ConstantRateStep.SharedGroupSize);
            Assert.Equal(HiddenLayer.Width - 1, decoupling.Groups.Sum(group => ColumnsOf(group).Length));
            Assert.All(decoupling.Groups[..^1], group => Assert.Equal(ConstantRateStep.SharedGroupSize, group.Length));
            foreach (int[] columns in decoupling.Groups.Select(ColumnsOf))
                Assert.All(columns, row => Assert.All(columns, column => Assert.Equal(0, decoupling.Coupling[row, column])));
        }
    }

    private static int[] ColumnsOf(Decoupling.SchurBlock[] group) =>
        [.. group.SelectMany(block => Enumerable.Range(block.First, block.Last - block.First + 1))];
}
