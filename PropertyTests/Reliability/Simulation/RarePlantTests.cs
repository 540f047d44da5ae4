using MssPinn.Reliability;
using MssPinn.TestSupport.Rare;

namespace MssPinn.PropertyTests.Reliability.Simulation;

/// <summary>The truths that importance sampling is held to are those of the models as written.</summary>
public class RarePlantTests
{
    public static TheoryData<string> Kinds => [.. Enum.GetNames<RareKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_part_has_the_truth_that_an_exact_method_finds(string kind)
    {
        var plant = new RarePlant(Enum.Parse<RareKind>(kind), seed: 1, mostParts: 1);
        Solution exact = plant.Model.Solve(
            new() { Tolerance = 1e-12, Measures = [Measure.ExpectedDowntime, Measure.ExpectedFailures] },
            cancellationToken: TestContext.Current.CancellationToken);

        Assert.InRange(exact.ExpectedDowntime / plant.Truth.Downtime, 0.999, 1.001);
        Assert.InRange(exact.ExpectedFailures / plant.Truth.Failures, 0.999, 1.001);
    }
}
