using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Formats;

public sealed class GalileoTests
{
    private const string Events = "A lambda=1; B lambda=2; C lambda=4;";

    // At time 1.
    public static TheoryData<string, double> ClosedForms => new()
    {
        { "T or A B;", Failed(3) },
        { "T 2of3 A B C;", (Failed(1) * Failed(2)) + (Failed(1) * Failed(4)) + (Failed(2) * Failed(4))
            - (2 * Failed(1) * Failed(2) * Failed(4)) },
        { "T pand A B;", Sum(3, 2) / 3 },
        { "T por A B C;", Failed(7) / 7 },
        { "T pand G H; G or A C; H or B C;", (Failed(7) * 4 / 7) + (Sum(7, 6) / 7) },
        { "T pand-excl G H; G or A C; H or B C;", Sum(7, 6) / 7 },
        { "T por<= G H; G or A C; H or B C;", Failed(7) * 5 / 7 },
        { "T por< G H; G or A C; H or B C;", Failed(7) / 7 },
        { "T csp A S; S lambda=3 dorm=0;", Sum(1, 3) },
        { "T hsp A B;", Failed(1) * Failed(2) },
        { "T wsp A S; S lambda=3 dorm=0.5;", (0.4 * Sum(2.5, 3)) + (0.6 * Sum(2.5, 1)) },
        { "T or G H; G csp A S; H csp B S; S lambda=5 dorm=0;", (Sum(3, 7) / 3) + (Sum(3, 6) * 2 / 3) },
        { "T and A B; Q seq A B;", Sum(1, 2) },
        { "T or A; Q mutex A B;", Failed(3) / 3 },
        { "T and A B; F fdep C A B;", 1 - (Math.Exp(-4) * (1 - (Failed(1) * Failed(2)))) },
        { "T and A B; F fdep A B; G fdep B A;", Failed(3) },
        { "T and X Y; F pdep=0.25 C X Y; X lambda=0; Y lambda=0;", 0.25 * Failed(4) },
        { "T pand X Y; F pdep=0.25 C X Y; X lambda=0; Y lambda=0;", 0.25 * Failed(4) },
        { "T pand X Y; F fdep C Y X; X lambda=0; Y lambda=0;", 0 },
        { "T or X; F fdep A X; Q seq B X; X lambda=0;", Failed(1) * Failed(2) },
        { "T csp P S; P prob=0.3; S lambda=3 dorm=0;", 0.3 * Failed(3) },
        { "T or E; E lambda=2 phases=3;", 1 - (5 * Math.Exp(-2)) },
        { "T csp E S; E lambda=2 phases=2; S lambda=2 dorm=0;", 1 - (5 * Math.Exp(-2)) },
        { "T or G F; G csp A S; F fdep B Unread; Unread lambda=1; S lambda=3 dorm=0;", Sum(1, 3) },
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public void A_gate_has_its_closed_form(string gates, double expected) =>
        Assert.Equal(expected, Solve(Read($"toplevel T; {gates} {Events}"), Measure.Unreliability).Unreliability(1), 1e-8);

    [Fact]
    public void A_repair_below_static_gates_stands_beside_a_dynamic_module()
    {
        Model model = Read("toplevel T; T and G R; G csp A S; A lambda=1; S lambda=3 dorm=0; R lambda=2 repair=6;");
        double expected = Sum(1, 3) * Failed(8) / 4;

        Solution simulated = model.Solve(
            new() { Horizon = 1, Method = SolveMethod.MonteCarlo, Measures = [Measure.Unavailability], Samples = 20_000 },
                null, Token);

        Assert.Equal(["G", "R"], model.Chains.Select(chain => chain.Name));
        Assert.Equal(expected, Solve(model, Measure.Unavailability).Unavailability(1), 1e-8);
        Assert.Equal(expected, simulated.Unavailability(1), 4 * Math.Sqrt(expected / 20_000));
    }

    [Theory]
    [InlineData("and", 1 + 0.25 - 0.2)]
    [InlineData("csp", 1 + 0.25)]
    public void A_parameter_takes_another_value(string kind, double mttf)
    {
        Model model = Read($"param x = 7; toplevel T; T {kind} A B; A lambda=1; B lambda = 2 * x dorm=0;").With("x", 2);

        Assert.Equal(mttf, Solve(model, Measure.Mttf).Mttf, 1e-8);
    }

    [Fact]
    public void Names_comments_and_lines_come_in_any_form()
    {
        Model model = Read("/* a\n * b */ \"F'\" FDEP \"a b\" c; // d;\r\nTOPLEVEL \"T\" ;\r\"T\" Vot2\n\t\"a b\"\n c\n\"or\";;"
            + "\"a b\" lambda=.5 cov=0 res=0 repl=1 repair=0;c lambda=0.0;\"or\" prob=0;");

        Assert.Equal(2, Solve(model, Measure.Mttf).Mttf, 1e-8);
        Assert.Equal(["a b", "c", "or"], model.Gates[1].Inputs);
    }

    [Theory]
    [InlineData("T and A G;\nG or T B;", 2, "form a cycle")]
    [InlineData("T and A\n D;", 3, "'D'")]
    [InlineData("T or A;\nA or B;", 4, "defined twice, first on line 3")]
    [InlineData("T or P;\nP prob=1.5;", 3, "between 0 and 1, not 1.5")]
    [InlineData("T or A;\nF pdep=-0.1 B A;", 3, "between 0 and 1")]
    [InlineData("T or P;\nP lambda=1 dorm=2;", 3, "between 0 and 1")]
    [InlineData("T or P;\nP lambda=-1;", 3, "zero or more")]
    [InlineData("T or P;\nP lambda=1 phases=2.5;", 3, "a whole number")]
    [InlineData("T vot3 A B;", 2, "from 1 to 2")]
    [InlineData("T 2of3 A B;", 2, "has 2 children, not 3")]
    [InlineData("T pand A A;", 2, "twice")]
    [InlineData("T or A G\nG and B C;", 2, "';' is missing after 'G'")]
    [InlineData("T or P;\nP lambda=1\nQ lambda=2;", 3, "';' is missing after '1'")]
    [InlineData("T fdep A B;", 2, "cannot be the top event")]
    [InlineData("T or G;\nG or A;\nF fdep B G;", 4, "only basic events")]
    [InlineData("T wsp A G;\nG or P;\nP lambda=1 repair=2;", 4, "below the wsp gate 'T'")]
    [InlineData("T or P;\nF fdep A P;\nP lambda=1 repair=2;", 4, "below the fdep gate 'F'")]
    [InlineData("T or A;\nI 2insp4 A;", 3, "inspection")]
    [InlineData("T or P;\nP lambda=1 phases=3 interval=2;", 3, "inspections are not supported")]
    [InlineData("T or P;\nP rate=1 shape=2;", 3, "Weibull")]
    [InlineData("T or P;\nparam x;\nP lambda=x;", 3, "no value is given for 'x'")]
    public void Bad_input_is_refused_with_its_line(string lines, int line, string cause)
    {
        var error = Assert.Throws<ModelException>(() => Read($"toplevel T;\n{lines}\n{Events}"));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("T pand A B; F fdep C A B;", true)]
    [InlineData("T and G H; G wsp A S; H wsp B S; S lambda=1 dorm=0; F fdep C A B;", true)]
    [InlineData("T pand A B; F fdep C A;", false)]
    [InlineData("T wsp A B; F fdep C A B;", false)]
    public void A_note_tells_where_the_order_of_triggered_failures_may_matter(string gates, bool isNoted) => Assert.Equal(
        isNoted,
            Read($"toplevel T; {gates} {Events}").Notes.Any(note => note.Contains("That of the file", StringComparison.Ordinal)));

    [Fact]
    public void A_static_tree_has_cut_sets_with_its_dependencies_in_them()
    {
        Model model = Read($"toplevel T; T and A B; F pdep=0.5 C A B; {Events}");

        Assert.Equal(
            ["A B", "F C"],
                Solve(model, Measure.CutSets).CutSets.Likeliest(5, Token).Select(set => string.Join(' ', set.Components)));
    }

    [Fact]
    public void Like_branches_are_counted_and_not_told_apart()
    {
        // The first failure takes the spare, and each later one fails a gate.
        IEnumerable<int> pumps = Enumerable.Range(0, 60);
        Model model = Read($"toplevel T; T vot30 G{string.Join(" G", pumps)}; S lambda=1 dorm=0;"
            + string.Concat(pumps.Select(p => Invariant($"G{p} csp P{p} S; P{p} lambda=1;"))));

        Solution solution = Solve(model, Measure.Mttf);

        Assert.False(solution.HasEstimates);
        Assert.Equal((1 / 60.0) + Enumerable.Range(31, 30).Sum(left => 1.0 / left), solution.Mttf, 1e-9);
    }

    [Fact]
    public void A_module_too_large_to_enumerate_is_simulated()
    {
        double[] rates = [.. Enumerable.Range(0, 200).Select(e => 4 + (e / 100.0))];
        Model model = Read(
            $"toplevel T; T por G Never; Never lambda=0; G and E{string.Join(" E", Enumerable.Range(0, rates.Length))};"
            + string.Concat(rates.Select((rate, e) => Invariant($"E{e} lambda={rate};"))));

        Solution solution = model.Solve(
            new() { Horizon = 1, Method = SolveMethod.Auto, Measures = [Measure.Unreliability], RelativeError = 0.1 },
                null, Token);

        double expected = rates.Aggregate(1.0, (product, rate) => product * Failed(rate));
        Assert.True(solution.HasEstimates);
        Assert.Equal(expected, solution.Unreliability(1), 0.2 * expected);
    }

    [Fact]
    public void A_chain_of_a_hundred_thousand_gates_does_not_overflow_the_stack()
    {
        Model model = Read("toplevel G100000; G0 csp A S; A lambda=1; S lambda=3 dorm=0;"
            + string.Concat(Enumerable.Range(1, 100_000)
                .Select(g => Invariant($"G{g} {(g % 2 == 0 ? "or" : "pand")} G{g - 1};"))));

        Assert.Equal(Sum(1, 3), Solve(model, Measure.Unreliability).Unreliability(1), 1e-8);
    }

    private static double Failed(double rate) => 1 - Math.Exp(-rate);

    // That two stages in turn are over by time 1.
    private static double Sum(double first, double second) =>
        1 - (((second * Math.Exp(-first)) - (first * Math.Exp(-second))) / (second - first));

    private static Solution Solve(Model model, Measure measure) => model.Solve(new() { Horizon = 1, Measures = [measure] },
        null, Token);

    private static Model Read(string text) => Model.FromText(text, ModelFormat.Galileo, null, "tree.dft", Token);
}
