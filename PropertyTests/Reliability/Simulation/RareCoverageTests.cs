using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.TestSupport.Rare;

namespace MssPinn.PropertyTests.Reliability.Simulation;

/// <summary>The quick part of the benchmark <c>rare coverage</c>.</summary>
public class RareCoverageTests
{
    private static readonly SolveOptions Quick =
        new() { Method = SolveMethod.ImportanceSampling, RelativeError = 0.15 };

    [Fact]
    public void Every_kind_of_plant_converges_and_most_intervals_hold_the_truth()
    {
        RareAudit[] audits = Array.ConvertAll(Enum.GetValues<RareKind>(), kind => Audit(kind, Guidance.Trained));

        Assert.All(audits, audit => Assert.True(audit.IsConverged, $"{audit.Solution.Model.Name}: {audit.Solution.Status}"));
        Assert.Empty(audits.SelectMany(audit => audit.Faults));

        // One run's estimates err together, so runs are counted. Honest intervals miss in over three of them once in 600 times.
        Assert.InRange(audits.Count(audit => !audit.Estimates[0].Holds), 0, 3);
    }

    [Theory]
    [InlineData(nameof(RareKind.UnlikelyShock))]
    [InlineData(nameof(RareKind.UnlikelyStorm))]
    public void A_crippled_guide_is_never_confidently_wrong(string kind) =>
        Assert.Empty(Audit(Enum.Parse<RareKind>(kind), Guidance.Crippled).Faults);

    private static RareAudit Audit(RareKind kind, Guidance guidance) => new(
        new RarePlant(kind, seed: 1, mostParts: 1),
        Quick with { Guidance = guidance, Seed = (int)kind, Samples = guidance == Guidance.Crippled ? 1000 : null },
        looksBeyond: kind == RareKind.Crews, TestContext.Current.CancellationToken);
}
