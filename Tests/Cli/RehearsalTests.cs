using MssPinn.Cli.Shell;
using MssPinn.Reliability;
using MssPinn.Reliability.Methods;

namespace MssPinn.Tests.Cli;

public sealed class RehearsalTests
{
    [Fact]
    public void The_made_up_chain_goes_both_ways_of_a_large_one()
    {
        Solution[] solutions = Rehearsal.Run();

        Assert.Equal([SolveMethod.GaussNewton, SolveMethod.Uniformization], solutions.Select(solution => solution.Method));
        Assert.All(solutions, solution => Assert.Equal(SolveStatus.Converged, solution.Status));
        Assert.True(LargeChains.Includes(solutions[0].Runs[0].Problem.Chain));
    }
}
