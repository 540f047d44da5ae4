using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Formats;

public sealed class OpenPsaTests
{
    private const string Time = "<system-mission-time/>", A = "<basic-event name='a'/>", B = "<basic-event name='b'/>";

    public static TheoryData<string, double> Laws => new()
    {
        { $"<exponential>{Numbers(0.01)}{Time}</exponential>", 1 - Math.Exp(-0.5) },
        { $"<exponential>{Numbers(1e-14, 2)}</exponential>", 2e-14 },
        { $"<GLM>{Numbers(0.1, 0.01, 0.03)}{Time}</GLM>", 0.25 - (0.15 * Math.Exp(-2)) },
        { $"<GLM>{Numbers(0.1, 0.01, 0.03, 50)}</GLM>", 0.25 - (0.15 * Math.Exp(-2)) },
        { $"<Weibull>{Numbers(100, 2, 0)}{Time}</Weibull>", 1 - Math.Exp(-0.25) },
        { $"<Weibull>{Numbers(100, 0.5, 14)}{Time}</Weibull>", 1 - Math.Exp(-0.6) },
        { $"<periodic-test>{Numbers(0.01, 20, 5)}{Time}</periodic-test>", 1 - Math.Exp(-0.05) },
        { $"<periodic-test>{Numbers(0.01, 25, 0)}{Time}</periodic-test>", 1 - Math.Exp(-0.25) },
        { $"<periodic-test>{Numbers(0.01, 20, 5, 50)}</periodic-test>", 1 - Math.Exp(-0.05) },
        {
            // Up at the one test and since, or else repaired and up since.
            $"<periodic-test>{Numbers(0.01, 0.1, 100, 40)}{Time}</periodic-test>",
            1 - Math.Exp(-0.5) - ((1 - Math.Exp(-0.4)) * (Math.Exp(-0.1) - Math.Exp(-1)) / 0.9)
        },
        { $"<mul>{Numbers(0.3)}<periodic-test>{Numbers(0.01, 20, 5)}{Time}</periodic-test></mul>", 0.3 * (1 - Math.Exp(-0.05)) },
        { $"<add>{Numbers(0.1)}<mul>{Numbers(0.002)}{Time}</mul></add>", 0.2 },
        { $"<exponential>{Numbers(0.01)}<div>{Time}{Numbers(2)}</div></exponential>", 1 - Math.Exp(-0.25) },
        { $"<ite><lt>{Numbers(1, 2)}</lt><div><floor>{Numbers(3.7)}</floor>{Numbers(10)}</div>{Numbers(1)}</ite>", 0.3 },
        { $"<lognormal-deviate>{Numbers(-5, 1)}</lognormal-deviate>", Math.Exp(-4.5) },
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Laws))]
    public void A_basic_event_has_the_probability_of_its_expression(string expression, double atFifty) => Assert.Equal(
        atFifty, Read(Gate(A), Event("a", expression)).Solve(Asking(50), null, Token).Unavailability(50), 1e-8 * atFifty);

    [Theory]
    [InlineData(10.5, 1)]
    [InlineData(10.5, 0)]
    [InlineData(12, 0)]
    public void A_test_that_takes_time_may_do_harm_and_may_miss_the_fault(double time, double isAvailable)
    {
        // With no repair, whether a fault is found changes nothing.
        string law = $"<periodic-test>{Numbers(0.01, 0.2, 0, 100, 10, 0.05, 1, isAvailable, 0.9, 0.3)}{Time}</periodic-test>";
        double sound = 0.95 * Math.Exp(-0.1 - (0.2 * Math.Min(1, time - 10)) - (0.01 * Math.Max(0, time - 11)));

        double found = Read(Gate(A), Event("a", law)).Solve(Asking(time), null, Token).Unavailability(time);

        Assert.Equal(time < 11 && isAvailable == 0 ? 1 : 1 - sound, found, 1e-8);
    }

    [Theory]
    [InlineData(7, new[] { 0.01, 0.1, 20, 10 })]
    [InlineData(455, new[] { 0.01, 0.1, 20, 10 })]
    [InlineData(110, new[] { 0.02, 0.02, 20, 10 })]
    [InlineData(75, new[] { 1e-12, 0.5, 20, 0 })]
    [InlineData(71, new[] { 0.01, 0.2, 0.1, 20, 10, 0.05, 2, 0, 0.9, 0.3 })]
    [InlineData(71, new[] { 0.01, 0.2, 0.1, 20, 10, 0.05, 2, 1, 0.9, 0.3 })]
    [InlineData(70, new[] { 0.01, 0.2, 0.1, 20, 10, 0.05, 2, 0, 0.9, 0.3 })]
    [InlineData(72, new[] { 0.01, 0.2, 0.1, 20, 10, 0.05, 2, 0, 0.9, 0.3 })]
    [InlineData(165, new[] { 0.01, 0.2, 0.1, 20, 10, 0.05, 2, 0, 0.9, 0.3 })]
    public void A_test_with_repair_at_a_fixed_time_has_the_value_of_its_chain(double time, double[] arguments)
    {
        double ofChain = At(Time);

        Assert.Equal(ofChain, At(Numbers(time)), 1e-7 * ofChain);

        double At(string when) => Read(Gate(A), Event("a", $"<periodic-test>{Numbers(arguments)}{when}</periodic-test>"))
            .Solve(Asking(time), null, Token).Unavailability(time);
    }

    [Fact]
    public void A_mission_time_in_years_is_noted_and_units_that_disagree_are_refused()
    {
        const string Rate = "<define-parameter name='r' unit='hours-1'><float value='0.1'/></define-parameter>";
        Model model = Read(Gate(A), Rate, Law("<parameter name='r' unit='hours-1'/><system-mission-time unit='years'/>"));
        var error = Assert.Throws<ModelException>(() => Read(Gate(A), Rate, Law($"<parameter name='r' unit='fit'/>{Time}")));

        Assert.Null(model.TimeUnit);
        Assert.Contains("not converted: 'system-mission-time'", Assert.Single(model.Notes), StringComparison.Ordinal);
        Assert.Contains("to be in fit, but it is in hours-1", error.Cause, StringComparison.Ordinal);

        static string Law(string arguments) => Event("a", $"<exponential>{arguments}</exponential>");
    }

    [Theory]
    [InlineData("beta-factor", "0.2", 0.08, 0, 0.02)]
    [InlineData("MGL", "0.2 0.25", 0.08, 0.0075, 0.005)]
    [InlineData("alpha-factor", "0.8 0.15 0.05", 0.064, 0.012, 0.012)]
    public void A_common_cause_group_shares_its_distribution_out(
        string kind, string factors, double one, double two, double three)
    {
        string members = $"{A}{B}<basic-event name='c'/>";
        Model model = Read(
            Gate($"<and>{members}</and>"),
            $"<define-CCF-group name='g' model='{kind}'><members>{members}</members><distribution>{Numbers(0.1)}</distribution>"
                + $"<factors>{string.Concat(factors.Split(' ').Select(x => $"<factor><float value='{x}'/></factor>"))}</factors>"
                + "</define-CCF-group>");

        Dictionary<string, double> down =
            model.Chains.ToDictionary(chain => chain.Name, chain => chain.States[1].InitialProbability);

        Assert.Equal(
            [one, two, three], [down["b"], down.GetValueOrDefault("g[a c]"), down["g[all]"]], (x, y) => Math.Abs(x - y) < 1e-15);
        Assert.Equal(two == 0 ? 2 : 8, model.Solve(null, null, Token).CutSets.Count);
    }

    [Fact]
    public void Parameters_and_house_events_can_be_set_and_derived_ones_follow()
    {
        Model model = Read(
            Gate($"<or>{A}<house-event name='out'/></or>"),
            "<define-house-event name='out'/>",
            $"<define-parameter name='twice'><mul>{Numbers(2)}<parameter name='base-rate'/></mul></define-parameter>",
            $"<define-parameter name='base-rate'>{Numbers(0.01)}</define-parameter>",
            Event("a", $"<exponential><parameter name='twice'/>{Time}</exponential>"));

        Assert.Equal(1 - Math.Exp(-0.6), model.With("base-rate", 0.03).Solve(Asking(10), null, Token).Unavailability(10), 1e-9);
        Assert.Equal(1, model.With("out", 1).Solve(Asking(10), null, Token).Unavailability(10));
    }

    [Theory]
    [InlineData("uniform-deviate", 0.1, 0.3, 0.2, 0.057735)]
    [InlineData("gamma-deviate", 4, 0.01, 0.04, 0.02)]
    [InlineData("beta-deviate", 2, 6, 0.25, 0.144338)]
    [InlineData("lognormal-deviate", -3, 0.25, 0.0513675, 0.0130452)]
    public void A_study_draws_a_deviate_with_its_mean_and_its_spread(
        string kind, double a, double b, double mean, double deviation)
    {
        Parameter parameter = Assert.Single(Read(Gate(A), Event("a", $"<{kind}>{Numbers(a, b)}</{kind}>")).Parameters);
        var range = new ParameterRange(parameter);

        double[] draws = [.. Enumerable.Range(0, 500).Select(i => range.Quantile((i + 0.5) / 500))];

        Assert.Equal(mean, parameter.Value, 1e-5 * mean);
        Assert.Equal(mean, draws.Average(), 2e-3 * mean);
        Assert.Equal(deviation, Math.Sqrt(draws.Average(x => (x - mean) * (x - mean))), 1e-2 * deviation);
    }

    [Fact]
    public void A_private_name_hides_a_public_one_and_the_top_can_be_chosen()
    {
        string tree = Tree(
            Event("a", Numbers(0.1)),
            Gate(A),
            $"<define-component name='part' role='private'>{Event("a", Numbers(0.2))}{Gate(A)}</define-component>");

        Model model = Model.FromText(tree, ModelFormat.OpenPsa, new() { Top = "t.part.top" }, null, Token);

        Assert.Equal(("t.part.a", 0.2), (model.Chains[0].Name, model.Solve(null, null, Token).Unavailability(1)));
        Assert.Contains("several top gates", Assert.Throws<ModelException>(() => Parse(tree)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "<define-gate name='g'><gate name='h'/></define-gate><define-gate name='h'><gate name='g'/></define-gate>", "a cycle")]
    [InlineData("<define-gate name='g'><basic-event name='aa'/></define-gate>", "'aa' is not defined; did you mean 'a'?")]
    [InlineData("<define-gate name='g'><gate name='a'/></define-gate>", "the basic event 'a' is not one")]
    [InlineData("<define-gate name='a'><gate name='top'/></define-gate>", "'a' is defined twice")]
    [InlineData(
        $"<define-gate name='g'><atleast min='3'>{A}<gate name='top'/></atleast></define-gate>", "'min' must be from 1 to 2")]
    [InlineData($"<define-gate name='g'><atleast min='2'>{A}{A}<gate name='top'/></atleast></define-gate>", "counts 'a' twice")]
    [InlineData("<define-gate name='g'><pand><gate name='top'/></pand></define-gate>", "unknown kind of gate 'pand'")]
    [InlineData("<define-basic-event name='b'><float value='1.5'/></define-basic-event>", "between 0 and 1, not 1.5")]
    [InlineData("<define-basic-event name='b'><float value='0,5'/></define-basic-event>", "must be a number")]
    [InlineData("<define-basic-event name='b'><extern-function name='f'/></define-basic-event>", "<extern-function> is not")]
    [InlineData("<define-parameter name='p'><neg><parameter name='p'/></neg></define-parameter>", "names itself")]
    [InlineData("<define-event-tree name='e'/>", "event trees, which are not supported")]
    [InlineData("<define-substitution name='s'/>", "<define-substitution> is not supported")]
    [InlineData("<include file='other.xml'/>", "<include> is not followed")]
    [InlineData("<define-gate name='g'></define-gat>", "not well formed")]
    public void Bad_input_is_refused_with_its_line(string line, string cause)
    {
        ModelException refusal = Assert.Throws<ModelException>(() => Read(Gate(A), Event("a", Numbers(0.1)), line));

        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(4, refusal.Line);
    }

    [Fact]
    public void A_document_type_is_passed_over_and_its_entities_are_not_expanded()
    {
        const string Type = "<!DOCTYPE opsa-mef [<!ENTITY p '0.5'>]>";

        Assert.Equal("top", Parse(Type + Tree(Gate(A), Event("a", Numbers(0.1)))).TopEvent);
        Assert.Contains(
            "its entities are not read",
            Assert.Throws<ModelException>(() => Parse(Type + Tree(Gate(A), Event("a", "<float value='&p;'/>")))).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_chain_of_100000_gates_does_not_overflow_the_stack()
    {
        // Each gate reads the one before it and one of seven events, so that the last few decide the whole.
        const int Gates = 100_000, Events = 7;
        Model model = Read(
        [
            Gate(Invariant($"<gate name='g{Gates}'/>")),
            "<define-gate name='g0'><event name='e0'/></define-gate>",
            .. Enumerable.Range(0, Events).Select(e => Event(Invariant($"e{e}"), Numbers(0.3))),
            .. Enumerable.Range(1, Gates).Select(g => Invariant($"<define-gate name='g{g}'><{Kind(g)}>")
                + Invariant($"<gate name='g{g - 1}'/><event name='e{g % Events}'/></{Kind(g)}></define-gate>")),
        ]);
        double exact = Enumerable.Range(0, 1 << Events).Where(Holds)
            .Sum(failed => Math.Pow(0.3, int.PopCount(failed)) * Math.Pow(0.7, Events - int.PopCount(failed)));

        Assert.Equal(exact, model.Solve(null, null, Token).Unavailability(1), 1e-14);

        static string Kind(int gate) => gate % 2 == 0 ? "or" : "and";

        static bool Holds(int failed) => Enumerable.Range(Gates - (2 * Events) + 1, 2 * Events).Aggregate(
            false, (below, g) => Kind(g) == "or" ? below || Reads(failed, g) : below && Reads(failed, g));

        static bool Reads(int failed, int gate) => (failed >> (gate % Events) & 1) == 1;
    }

    [Fact]
    public void A_gate_of_more_events_than_a_program_has_steps_for_is_exact()
    {
        string[] names = [.. Enumerable.Range(0, 61_000).Select(e => Invariant($"e{e}"))];
        string operands = string.Concat(names.Select(name => $"<event name='{name}'/>"));
        Model model = Read([Gate($"<or>{operands}</or>"), .. names.Select(name => Event(name, Numbers(1e-5)))]);

        Solution solution = model.Solve(Asking(1) with { Method = SolveMethod.GaussNewton }, null, Token);

        Assert.Equal(1 - Math.Pow(1 - 1e-5, names.Length), solution.Unavailability(1), 1e-10);
    }

    private static SolveOptions Asking(double horizon) => new() { Horizon = horizon, Measures = [Measure.Unavailability] };

    private static string Numbers(params double[] values) =>
        string.Concat(values.Select(x => Invariant($"<float value='{x:R}'/>")));

    private static string Gate(string formula) => $"<define-gate name='top'>{formula}</define-gate>";

    private static string Event(string name, string law) => $"<define-basic-event name='{name}'>{law}</define-basic-event>";

    private static string Tree(params string[] lines) =>
        $"<opsa-mef><define-fault-tree name='t'>\n{string.Join('\n', lines)}\n</define-fault-tree></opsa-mef>";

    private static Model Read(params string[] lines) => Parse(Tree(lines));

    private static Model Parse(string text) => Model.FromText(text, ModelFormat.OpenPsa, null, "tree.xml", Token);
}
