using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Properties;

public sealed class AnswerTests
{
    // From 0 to 1 at rate 2, or to 2 at rate 1. From 1 back to 0 at rate 3, or to 3 at rate 1. States 2 and 3 are final.
    private const string Fork = """
        ctmc
        const double back = 3;
        const int spare;
        formula over = s>=2;
        module m
          s : [0..3];
          [go] s=0 -> 2 : (s'=1) + 1 : (s'=2);
          [] s=1 -> back : (s'=0) + 1 : (s'=3);
        endmodule
        label "a" = s=2;
        rewards "time" true : 1; endrewards
        rewards [go] true : 1; endrewards
        """;

    private const string Ageing = """
        { "parameters": { "life": 10 }, "states": [{ "name": "as new", "up": true }, { "name": "worn", "up": true, "cost": 2 },
            { "name": "failed", "up": false }], "initial": "as new", "downtimeCost": 5,
          "transitions": [{ "from": "as new", "to": "worn", "rate": "weibull(2, life)" },
            { "from": "worn", "to": "failed", "rate": 0.1 }] }
        """;

    // The passing states decay at the rates 1 and 6.
    private static double InStart(double t) => (0.6 * Math.Exp(-t)) + (0.4 * Math.Exp(-6 * t));

    private static double InNext(double t) => 0.4 * (Math.Exp(-t) - Math.Exp(-6 * t));

    private static double InA(double t) => (0.6 * (1 - Math.Exp(-t))) + (0.4 / 6 * (1 - Math.Exp(-6 * t)));

    public static TheoryData<string, double> Numbers => new()
    {
        { "P=? [ F \"a\" ]", 2.0 / 3 },
        { "P=? [ G !\"a\" ]", 1.0 / 3 },
        { "P=? [ s=0 U s=2 ]", 1.0 / 3 },
        { "P=? [ !(s=0 U s=2) ]", 2.0 / 3 },
        { "P=? [ s!=3 W false ]", 2.0 / 3 },
        { "P=? [ s=1 R s!=2 ]", 2.0 / 3 },
        { "P=? [ F<=1 \"a\" ]", InA(1) },
        { "const t = 1; P=? [ F<t (s=2) ]", InA(1) },
        { "P=? [ G<=1 !over ]", InStart(1) + InNext(1) },
        { "P=? [ F=1 s=1 ]", InNext(1) },
        { "P=? [ s=0 U=1 s=0 ]", Math.Exp(-3) },
        { "P=? [ F[1,2] s=1 ]", InNext(1) + (InStart(1) * 2 / 3 * (1 - Math.Exp(-3))) },
        { "P=? [ s=0 U[1,2] s=1 ]", 2.0 / 3 * (Math.Exp(-3) - Math.Exp(-6)) },
        { "P=? [ G[1,2] s=0 ]", InStart(1) * Math.Exp(-3) },
        { "P=? [ !over U>=1 \"a\" ]", (2.0 / 3) - InA(1) },
        { "P=? [ F>=1 s=1 ]", InNext(1) + (InStart(1) * 2 / 3) },
        { "P=? [ G>=1 s!=1 ]", 1 - InNext(1) - (InStart(1) * 2 / 3) },
        { "P=? [ F<=0 \"init\" ]", 1 },
        { "S=? [ \"deadlock\" & s!=2 ]", 1.0 / 3 },
        { "R=? [ F over ]", 1 },
        { "R{2}=? [ C ]", 2 },
        { "R{2}=? [ C<=1 ]", 3 * InA(1) },
        { "R{\"time\"}=? [ I=0.5 ]", 1 },
        { "R{\"time\"}=? [ S ]", 1 },
        { "R{\"time\"}=? [ F \"a\" ]", double.PositiveInfinity },
        { "R{\"time\"}=? [ C ]", double.PositiveInfinity },
        { "label \"b\" = over & !\"a\"; 1 - back * P=? [ F \"b\" ] / 2", 0.5 },
    };

    [Theory]
    [MemberData(nameof(Numbers))]
    public void A_number_lies_within_its_error_of_the_closed_form(string text, double exact) =>
        AssertNear(exact, Answer(Prism(), text)[0]);

    [Theory]
    [InlineData("P<0.7 [ F \"a\" ]", PropertyOutcome.True)]
    [InlineData("P>=0.7 [ F \"a\" ]", PropertyOutcome.False)]
    [InlineData("P<=2/3 [ F \"a\" ]", PropertyOutcome.Undecided)]
    [InlineData("P>=1 [ F over ]", PropertyOutcome.True)]
    [InlineData("P>=1 [ F<=1000 over ]", PropertyOutcome.False)]
    [InlineData("P>0 [ F<=1e-30 s=3 ]", PropertyOutcome.True)]
    [InlineData("P<=0 [ s=0 U<=5 s=3 ]", PropertyOutcome.True)]
    [InlineData("S>0 [ s=1 ]", PropertyOutcome.False)]
    [InlineData("R>1e9 [ C ]", PropertyOutcome.True)]
    [InlineData("\"init\" => P<=2/3 [ F \"a\" ] | S<0.5 [ s=3 ]", PropertyOutcome.True)]
    [InlineData("!(P<=2/3 [ F \"a\" ]) & S<0.5 [ s=3 ]", PropertyOutcome.Undecided)]
    public void A_comparison_is_decided_only_where_the_error_or_the_graph_allows(string text, PropertyOutcome outcome) =>
        Assert.Equal(outcome, Answer(Prism(), text)[0].Outcome);

    [Theory]
    [InlineData("P=? [ F P>0.5 [ F s=1 ] ]", "nested operators")]
    [InlineData("S=? [ R{\"time\"}>1 [ C ] ]", "nested operators")]
    [InlineData("P=? [ G F s=1 ]", "LTL")]
    [InlineData("P=? [ (F s=1) & s=0 ]", "LTL")]
    [InlineData("P=? [ s=0 & (s<2 U s=3) ]", "LTL")]
    [InlineData("R=? [ s=0 U s=1 ]", "LTL")]
    [InlineData("P=? [ X s=1 ]", "next operator")]
    [InlineData("P=? [ F s=1 {s=0}{max} ]", "filters")]
    [InlineData("filter(max, P=? [ F s=1 ], true)", "filters")]
    [InlineData("A [ G s<4 ]", "CTL")]
    [InlineData("P=? [ F \"b\" ]", "label 'b'")]
    [InlineData("P=? [ F s=spare ]", "'spare' has no value")]
    [InlineData("P=? [ F[2,1] s=1 ]", "ends before it starts")]
    [InlineData("R{3}=? [ C ]", "no reward structure 3")]
    [InlineData("P<2 [ F s=1 ]", "between 0 and 1")]
    public void A_refused_property_keeps_its_place_and_the_others_are_answered(string text, string cause)
    {
        PropertyResults results = Answer(Prism(), $"{text}\n{text}\nP=? [ F \"a\" ]");

        Assert.All(results.Take(2), refused => Assert.Contains(cause, refused.Refusal, StringComparison.Ordinal));
        Assert.Equal((text, null), (results[0].Text, results[0].Value));
        AssertNear(2.0 / 3, results[2]);
    }

    [Theory]
    [InlineData("// first\nP=? [ F s= ]", "q.props:2:12:")]
    [InlineData("P=? [ F s=1", "q.props:1:5:")]
    [InlineData("P [ F s=1 ]", "q.props:1:3:")]
    [InlineData("P=? [ F s= ]", "q.props:1:12:")]
    [InlineData("S=? [ s=1 ] 4", "q.props:1:13:")]
    public void A_syntax_error_names_its_line_and_column(string text, string place) =>
        Assert.StartsWith(
            place, Assert.Throws<ModelException>(() => PropertySet.Parse(text, "q.props")).Message, StringComparison.Ordinal);

    [Fact]
    public void Constants_take_the_values_that_the_model_was_loaded_with_and_names_refer_to_earlier_properties()
    {
        PropertySet properties = PropertySet.Parse("""
            const double T;
            "soon": P=? [ F<=T*k // k is declared nowhere
                s=spare ];
            "late": 1 - "soon"
            """);
        Model model = Prism(
            new() { Properties = properties, Values = new Dictionary<string, double> { ["T"] = 2, ["k"] = 0.5, ["spare"] = 2 } });

        PropertyResults results = model.Answer(properties);

        AssertNear(1 - InA(1), results["late"]);
        Assert.Equal("P=? [ F<=T*k s=spare ]", results["soon"].Text);
        Assert.Empty(results.Notes);
        AssertNear(InA(2), model.Answer(properties.With("T", 4))[0]);
    }

    [Fact]
    public void Properties_that_stop_in_the_same_states_share_a_solve()
    {
        PropertyResults results = Answer(
            Prism(),
            "P=? [F<=1 over]; P=? [!over U<=2 s=2]; P=? [G<=3 s<2]; P=? [F=1 s=1]; R=? [I=2]; R{2}=? [C<=4]; P=? [F s=3]");

        Assert.Equal(2, results.SolveCount);
        AssertNear(InA(2), results[1]);
    }

    [Fact]
    public void State_names_serve_as_labels_and_rates_may_vary()
    {
        PropertyResults results = Answer(Model.Parse(Ageing), """
            P=? [ F<=life worn ]; P=? [ "as new" U[5,10] worn ]; R{"cost"}=? [ F failed ]; P>=1 [ F failed ]; R=? [ I=1000 ]
            S=? [ failed ]; P=? [ F>=1 worn ]
            """);

        AssertNear(1 - Math.Exp(-1), results[0]);
        AssertNear(Math.Exp(-0.25) - Math.Exp(-1), results[1]);
        AssertNear(20, results[2]);
        Assert.Equal(PropertyOutcome.True, results[3].Outcome);
        AssertNear(5, results[4]);
        Assert.All(results.Skip(5), refused => Assert.Contains("vary with time", refused.Refusal, StringComparison.Ordinal));
    }

    [Fact]
    public void Events_and_delays_take_part()
    {
        Model tested = Model.Parse("""
            { "states": [{ "name": "ok", "up": true }, { "name": "bad", "up": false }], "initial": "ok",
              "transitions": [{ "from": "ok", "to": "bad", "rate": 0.1 }],
              "events": [{ "every": 4, "moves": [{ "from": "bad", "to": "ok" }] }] }
            """);
        Model worn = Model.Parse(Ageing.Replace("\"rate\": \"weibull", "\"after\": \"weibull", StringComparison.Ordinal));

        PropertyResults events = Answer(tested, "P=? [ F[5,9] bad ]; P=? [ F[4,5] bad ]");
        PropertyResults delays = Answer(worn, "P=? [ F<=10 worn ]; R=? [ F failed ]; S=? [ failed ]; P=? [ F[1,2] worn ]");

        AssertNear(1 - Math.Exp(-0.5), events[0]);
        AssertNear(1 - Math.Exp(-0.5), events[1]);
        AssertNear(1 - Math.Exp(-1), delays[0]);
        AssertNear(20, delays[1]);
        AssertNear(1, delays[2]);
        Assert.Contains("delays", delays[3].Refusal, StringComparison.Ordinal);
    }

    [Fact]
    public void A_plant_is_refused_by_name()
    {
        Model plant = Model.Load(Repository.Example("power-station.json"));

        Assert.Contains("components", Answer(plant, "P=? [ F true ]")[0].Refusal, StringComparison.Ordinal);
    }

    [Fact]
    public void The_explicit_files_of_cluster_give_what_its_source_gives()
    {
        PropertySet properties = PropertySet.Load(Repository.Shared("data/prism/cluster.props")).With("T", 2000).With("t", 20);
        var values = new LoadOptions { Values = new Dictionary<string, double> { ["N"] = 2 } };

        PropertyResults source =
            Model.Load(Repository.Shared("data/prism/cluster.sm"), values).Answer(properties);
        PropertyResults export = Model.Load(Repository.Shared("data/prism/explicit/cluster.sm.tra"))
            .Answer(properties, new() { Method = SolveMethod.Ode });

        Assert.Equal(8, export.Count);
        foreach ((PropertyResult a, PropertyResult b) in source.Zip(export))
            Assert.Equal(a.Value!.Value, b.Value!.Value, a.Error!.Value + b.Error!.Value);
    }

    private static Model Prism(LoadOptions? options = null) => Model.FromTexts([("fork.sm", Fork)], options);

    private static PropertyResults Answer(Model model, string text) =>
        model.Answer(PropertySet.Parse(text));

    private static void AssertNear(double exact, PropertyResult result)
    {
        Assert.True(result.Outcome == PropertyOutcome.Number, result.Refusal);
        Assert.Equal(exact, result.Value!.Value, result.Error!.Value + 1e-15);
        Assert.InRange(result.Error.Value, 0, 1e-5);
    }
}
