using MssPinn.Reliability;
using MssPinn.Reliability.Studies;
using static MssPinn.Tests.Reliability.Studies.UncertainModels;

namespace MssPinn.Tests.Reliability.Studies;

public class StudyChoiceTests
{
    private static readonly StudyOptions Auto = new() { Method = SolveMethod.Auto, Samples = 64, Threads = 1 };

    private static readonly Model Tested = new ModelBuilder("Tested").Horizon(100)
        .Parameter("fail", 0.02, Distribution.Uniform(0.01, 0.03))
        .Component("valve", valve => valve.State("ok", up: true).State("stuck", up: false).Transition("ok", "stuck", "fail")
            .EventAt([.. Enumerable.Range(1, 99).Select(count => (double)count)], ("stuck", "ok", 1)))
        .Component("logic", logic => logic.State("ok", up: true).State("dead", up: false).Transition("ok", "dead", 0.001))
        .Structure("min(valve, logic)").Demand(1).Build();

    [Fact]
    public void The_library_falls_back_to_solves_only_when_told()
    {
        StudyOptions options = Auto with { Method = null, Measures = [Measure.Availability] };
        Assert.Contains("a network cannot serve", Assert.Throws<ModelException>(() => Tested.Study(options)).Message);

        Study study = Tested.Study(options with { FallsBackToSolves = true });
        Assert.Equal("gauss-newton", study.MethodName);
        Assert.Contains("networks cannot serve", study.Notes[0]);
        Assert.Equal(Math.Exp(-0.12), study.Of(Measure.Availability).Nominal, 1e-12);
        Assert.Equal(Math.Exp(-0.1) * (Math.Exp(-0.01) - Math.Exp(-0.03)) / 0.02, study.Of(Measure.Availability).Mean, 1e-4);
    }

    [Fact]
    public void Solves_give_the_same_bits_on_any_number_of_threads()
    {
        StudyOptions options = Auto with { Measures = [Measure.MeanUnavailability], Samples = 32 };
        Study one = Tested.Study(options), three = Tested.Study(options with { Threads = 3 });

        Assert.Equal(one.Of(Measure.MeanUnavailability).Mean, three.Of(Measure.MeanUnavailability).Mean);
        Assert.Equal((one.ErrorBound, one.Iterations), (three.ErrorBound, three.Iterations));
    }

    [Fact]
    public void Auto_trains_only_for_very_many_samples()
    {
        Study study = Unit.Study(Auto);
        Assert.Equal("gauss-newton", study.MethodName);
        Assert.Contains("more work than about 256 solves", study.Notes[0]);

        StudyOptions many = Auto with { Samples = 1 << 19 };
        Assert.Null(StudyChoice.For(Unit, many, CancellationToken.None).Reason);
        StudyOptions withMttf = many with { Measures = [Measure.Availability, Measure.Mttf] };
        Assert.NotNull(StudyChoice.For(Unit, withMttf, CancellationToken.None).Reason);
    }
}
