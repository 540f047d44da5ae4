using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods;

namespace MssPinn.Tests.Reliability.Methods;

public sealed class MemoryCheckTests
{
    private const long Gibibyte = 1L << 30;

    private static readonly Model Tested = new ModelBuilder("Tested").State("up", up: true).State("down", up: false)
        .Transition("up", "down", 1e-6).EventEvery(1, ("down", "up", 1)).Build();

    [Fact]
    public void Too_many_events_are_refused_by_their_number_and_the_method_that_is_named_has_room()
    {
        var readout = Readout.OfStates(2);
        while (readout.Count < 9)
            readout.Add([1.0, 1]);
        var problem = new ChainProblem(Tested.Components[0].ToChain(Tested.ParameterValues()), 876_000, readout, new());

        // The tests that run beside this one hold memory too.
        var error = Assert.Throws<ModelException>(
            () => new MemoryCheck(problem, MethodTraits.Of(SolveMethod.GaussNewton)).RequireRoom(Gibibyte));
        new MemoryCheck(problem, MethodTraits.Of(SolveMethod.Uniformization)).RequireRoom(GC.GetTotalMemory(false) + Gibibyte);

        Assert.Contains("2 states and 876,000 events", error.Cause, StringComparison.Ordinal);
        Assert.Contains("has 1,024 MB. Try SolveMethod.Uniformization", error.Cause, StringComparison.Ordinal);
    }

    /// <summary>A method holds no more than it allocates, so a footprint above that would refuse unfairly.</summary>
    [Theory]
    [InlineData(SolveMethod.GaussNewton)]
    [InlineData(SolveMethod.Ode)]
    [InlineData(SolveMethod.Uniformization)]
    public void A_footprint_is_less_than_the_method_allocates_for_the_easiest_chain(SolveMethod method)
    {
        const int States = 20_000;
        Model model = Model.FromTriplets(States, [(0, 1, 1e-3)]);
        var readout = new Readout();
        readout.Add([1], [1]);
        var problem = new ChainProblem(model.Components[0].ToChain(model.ParameterValues()), 1, readout, new() { Threads = 1 });
        MethodTraits traits = MethodTraits.Of(method);
        traits.WarmUp();

        long before = GC.GetAllocatedBytesForCurrentThread();
        traits.SolveWhole(problem);

        Assert.InRange(traits.Footprint!.OfChain(States, 1), 0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
