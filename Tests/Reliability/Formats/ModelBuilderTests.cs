using MssPinn.Reliability;
using MssPinn.Reliability.Formats;
using static MssPinn.Tests.Reliability.Formats.ModelAssert;

namespace MssPinn.Tests.Reliability.Formats;

public class ModelBuilderTests
{
    private static ModelBuilder Pump() => new ModelBuilder("Pump").State("up", up: true).State("down", up: false);

    [Fact]
    public void A_two_state_model_starts_in_its_first_state_with_a_demand_of_one()
    {
        Model model = Pump().Transition("up", "down", 1e-3).Transition("down", "up", "1/8").Build();

        HasRates(model, ("up>down", 1e-3), ("down>up", 0.125));
        Assert.Equal(("up", 1.0), (model.InitialState(), model.Demand));
        Assert.Single(model.Components[0].Terms);
    }

    [Fact]
    public void An_event_may_happen_at_time_zero_but_not_before()
    {
        Solution solution = Pump().Horizon(1).Transition("up", "down", 1).EventAt([0], ("up", "down", 0.25)).Build().Solve();

        Assert.Equal(1, solution.Reliability(0), 1e-8);
        Assert.Equal(0.75 / Math.E, solution.Reliability(1), 1e-8);
        Refuses(() => Pump().EventAt([-1], ("up", "down", 1)).Build(), "zero or more");
    }

    [Fact]
    public void Multiples_of_a_formula_share_a_term()
    {
        Model model = Pump().State("worn", up: true).Parameter("x", 0.5).Transition("up", "worn", "3*x*t")
            .Transition("worn", "down", "x*2*t/4").Transition("up", "down", "x*t").Build();

        HasRates(model, ("up>worn", 1.5), ("worn>down", 0.25), ("up>down", 0.5));
        Assert.Single(model.Components[0].Terms);
    }

    [Fact]
    public void With_changes_a_parameter_in_a_copy_and_moves_a_lognormal_median()
    {
        Model model = Pump().Parameter("x", 2, Distribution.LogNormal(2, 3)).Transition("up", "down", "2*x").Build();
        Model changed = model.With("x", 5);

        HasRates(model, ("up>down", 4));
        HasRates(changed, ("up>down", 10));
        Assert.Equal(5, changed.Parameters[0].Distribution!.Centre);
        Refuses(() => model.With("y", 1), "unknown parameter 'y'");
        Refuses(() => model.With("x", -1), "the rate from 'up' to 'down' is negative (-2)");
    }

    [Fact]
    public void A_model_built_in_code_is_rebuilt_from_its_saved_source()
    {
        Model model = new ModelBuilder("Plant").Horizon(10).TimeUnit("day").Parameter("x", 0.1, Distribution.Uniform(0, 1))
            .Component("a", a => a.State("on", 2.5).State("off", 0).Initial(("on", 0.75), ("off", 0.25))
                .Transition("on", "off", [(2, "x")], "x*t").EventAt([3, 1], ("off", "on", 0.9)), count: 3)
            .Structure("min(a, 5)").Demand(4).Build().With("x", 1 / 3.0);

        Model again = ModelSource.FromJson(model.Source!.ToJson(), "saved").Build();

        Assert.Equal(("Plant", "day", 10.0, 4.0), (again.Name, again.TimeUnit, again.Horizon, again.Demand));
        Assert.Equal(model.StructureFormula, again.StructureFormula);
        Assert.Equal((3, 1 / 3.0, 1.0), (again.Components[0].Count, again.Rates(2)["on>off"], again.Rates(3)["on>off"]));
        Assert.Equal([0.75, 0.25], again.Components[0].Initial);
        Assert.Equal([1.0, 3.0], again.Components[0].Events[0].At);
    }

    [Fact]
    public void Pieces_hold_up_to_their_ends_and_events_keep_their_moves()
    {
        Model model = Pump().Transition("up", "down", [(0.5, 0.002), (8, 2e-5)], thereafter: 4e-4)
            .EventEvery(8760, ("down", "up", 0.9)).Build();

        Assert.Equal([0.002, 2e-5, 4e-4], new[] { 0.5, 8, 8.1 }.Select(time => model.Rates(time)["up>down"]));
        var test = Assert.Single(model.Components[0].Events);
        Assert.Equal((8760.0, 0.9), (test.Every, test.Moves.RowSums[1]));
    }

    [Fact]
    public void Faults_are_named_without_a_file()
    {
        Refuses(() => Pump().Transition("up", "dwn", 1).Build(), "unknown state 'dwn'; did you mean 'down'?");
        Refuses(() => Pump().Transition("up", "down", double.NaN).Build(), "the rate from 'up' to 'down' is not a number");
        Refuses(() => Pump().Horizon(double.PositiveInfinity).Build(), "'horizon' must be a number");
        Refuses(() => new ModelBuilder().Build(), "needs 'states' or 'components'");
    }

    [Fact]
    public void Every_example_loads_and_survives_saving()
    {
        var files = Directory.GetFiles(Repository.Example("")).Where(path => Path.GetExtension(path) is not (".md" or ".props"));
        Assert.All(files, path =>
        {
            Model model = Model.Load(path);
            Model again = ModelSource.FromJson(model.Source!.ToJson(), null).Build();
            Assert.True(model.IsSemiMarkov || model.Chains.Any(chain => chain.Transitions.Count > 0));
            Assert.Equal(model.Components.Select(c => c.Initial), again.Components.Select(c => c.Initial));
            Assert.Equal(model.Rates(), again.Rates());
            Assert.Equal(Delays(model), Delays(again));
        });

        static IEnumerable<double> Delays(Model model) =>
            model.Components.SelectMany(component => component.Delays).Select(delay => delay.Law.LogSurvival(10));
    }
}
