using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Properties;

public sealed class PropertyNameTests
{
    private static readonly Model Causes = Model.FromText(
        """
        ctmc
        const double lam = 0.5;
        formula over = x>1;
        module m
          x : [0..3];
          [] x=0 -> lam : (x'=1);
          [] x=1 -> 1 : (x'=2) + 1 : (x'=3);
        endmodule
        label "up" = x<2;
        rewards true : 1; endrewards
        """, ModelFormat.Prism);

    [Theory]
    [InlineData("const x=1; P=? [F x=3]", "'x'")]
    [InlineData("const int x; P=? [F x=3]", "'x'")]
    [InlineData("formula x=1; P=? [F x=3]", "'x'")]
    [InlineData("formula lam=2; P=? [F<=lam x=3]", "'lam'")]
    [InlineData("const bool over=true; P=? [F over]", "'over'")]
    [InlineData("label \"up\" = x=3; P=? [F \"up\"]", "'up'")]
    [InlineData("label \"init\" = x=3; P=? [F \"init\"]", "'init'")]
    [InlineData("\"up\": P=? [F x=3]", "'up'")]
    [InlineData("\"p\": P=? [F x=3]; \"p\": P=? [F x=2]", "'p'")]
    [InlineData("label \"p\" = x=3; \"p\": P=? [F x=2]", "'p'")]
    public void A_name_that_would_hide_another_is_refused(string text, string name) =>
        Assert.StartsWith($"{name} is already declared", Assert.Throws<ModelException>(() => Answer(text)).Cause);

    [Theory]
    [InlineData("formula down = true; P=? [F<=1 down]")]
    [InlineData("label \"down\" = true; P=? [F<=1 \"down\"]")]
    public void A_state_of_a_sheet_cannot_be_hidden_either(string text)
    {
        Model sheet = Model.FromText("from,to,rate\nup,down,1\n", ModelFormat.Spreadsheet);

        var error = Assert.Throws<ModelException>(() => sheet.Answer(PropertySet.Parse(text)));
        Assert.Contains("'down' is already declared", error.Cause);
    }

    [Theory]
    [InlineData("formula up = x=3; P=? [F up]")]
    [InlineData("label \"x\" = x=3; P=? [F \"x\"]")]
    [InlineData("const double lam; \"x\": P=? [F x=6*lam]")]
    public void Labels_and_variables_have_separate_names(string text) => Assert.Equal(0.5, Answer(text)[0].Value!.Value, 1e-12);

    [Theory]
    [InlineData("P=? [ \"up\" ]", "P needs F, G or U")]
    [InlineData("R=? [ x>=0 ]", "R needs F, C")]
    [InlineData("\"a\": 1 - \"a\"", "circular")]
    [InlineData("\"a\": \"b\"; \"b\": \"a\"", "circular")]
    [InlineData("\"b\" + 1; \"b\": P=? [ F y=1 ]", "needs the property 'b'")]
    [InlineData("P=? [ F \"b\" ]; \"b\": true", "is a property")]
    [InlineData("formula f = y; P=? [ F f=1 ]; P=? [ F f=2 ]", "unknown name 'y'")]
    public void One_that_is_refused_leaves_the_others(string text, string cause)
    {
        PropertyResults results = Answer($"{text}\nP=? [ F x=3 ]");

        Assert.Contains(cause, results[0].Refusal);
        Assert.DoesNotContain(results, result => result.Refusal?.Contains("circular") == true && cause != "circular");
        Assert.Equal(0.5, results[^1].Value!.Value, 1e-12);
    }

    [Fact]
    public void A_property_may_name_a_later_one_however_long_the_chain()
    {
        const int Count = 20_000;
        string chain = string.Concat(Enumerable.Range(0, Count).Select(i => $"\"p{i}\": 1 + \"p{i + 1}\"\n"));

        Assert.Equal(Count + 0.5, Answer($"{chain}\"p{Count}\": P=? [ F x=3 ]")["p0"].Value!.Value, 1e-6);
    }

    [Fact]
    public void Many_times_share_one_solve_and_each_has_its_own_value()
    {
        PropertyResults results = Answer(string.Concat(Enumerable.Range(1, 1000).Select(i => $"P=? [ F<={i}/100 x>0 ];")));

        Assert.Equal(1, results.SolveCount);
        Assert.All(results, (result, i) => Assert.Equal(1 - Math.Exp(-0.5 * (i + 1) / 100), result.Value!.Value, 1e-8));
    }

    private static PropertyResults Answer(string text) => Causes.Answer(PropertySet.Parse(text));
}
