using MssPinn.Reliability;
using MssPinn.Reliability.Formats;
using static MssPinn.Tests.Reliability.Formats.ModelAssert;

namespace MssPinn.Tests.Reliability.Formats;

public class EquipmentListTests
{
    private const string List = "Tag,Count,Capacity,MTBF (h),MTTR (h)\n20-P-100,3,50%,90,10\n20-K-101,1,100%,40,10\n";

    private static Model Alone(string text, LoadOptions? options = null) =>
        Read(ModelFormat.Spreadsheet, "list.csv", text, options);

    [Fact]
    public void Alone_its_rows_are_in_series_and_give_at_most_full_output()
    {
        Solution solution = Alone(List).Solve(new() { Horizon = 1000 });

        Assert.Equal(0.972 * 0.8, solution.Availability(1000), 1e-8);
        Assert.Equal((0.972 + (0.027 / 2)) * 0.8, solution.ExpectedPerformance(1000), 1e-8);
    }

    [Theory]
    [InlineData("Tag,MTBF (h),MTTR (h)\nP,8760,12")]
    [InlineData("Pumps\n\nTag no.;Maker;MTTF [years];Mean time to repair (days)\nP;Acme;1;0,5\nTotal;;1;")]
    [InlineData("equipment\tmtbf_hours\tMTTR in minutes\nP\t8760\t720")]
    [InlineData("Item,Name,Failure rate (1/yr),Repair time (h)\n1,P,1,12")]
    [InlineData("Tag,λ (per 10⁶ h),MTTR (h)\nP,114.15525114155251,12")]
    [InlineData("Tag,Failure rate (10^-6/h),MTTR (h)\nP,114.15525114155251,12")]
    [InlineData("Tag,FIT,MTTR\nP,114155.25114155251,12:00")]
    [InlineData("Tag,Failures per year,MTTR (h)\nP,1,12")]
    [InlineData("Tag,MTBF,MTTR\n,(years),(h)\nSection A,,\nP,1,12")]
    [InlineData("Tag,MTBF,MTTR\nP,1 year,12 h")]
    [InlineData("Tag,MTBF (h),MTTR (h)\nP,\"8,760\",12")]
    [InlineData("Tag;MTBF (h);MTTR (h)\nP;8.760;12,0")]
    [InlineData("Tag,Life (days),Repair (h),Duty\nP,exponential(365),exponential(12),n/a")]
    public void Headings_and_cells_are_read_as_people_write_them(string text)
    {
        Model model = Alone(text);

        Assert.Equal(("P", "hour"), (model.Chains[0].Name, model.TimeUnit));
        HasRates(model, ("up>down", 1 / 8760.0), ("down>up", 1 / 12.0));
    }

    [Theory]
    [InlineData("Capacity,Beta", "50%,5 %")]
    [InlineData("Capacity (%),Beta factor (%)", "50,5")]
    [InlineData("Capacity %,Beta", "0.5,0.05")]
    public void Shares_may_be_percentages(string headings, string cells)
    {
        ModelChain pumps = Alone($"Tag,Duty,Standby,MTBF,{headings}\nP,2,1,100,{cells}").Chains[0];

        Assert.Equal((3, "0.5", "0.05"), (pumps.Count, pumps.OneLine!["capacity"], pumps.OneLine["beta"]));
    }

    [Fact]
    public void A_crew_has_one_member_until_it_is_set()
    {
        const string Crewed = "Tag,MTBF,MTTR,Crew\nA,9,1,Day shift\nB,9,1,day shift";

        Assert.Equal(1, Assert.Single(Alone(Crewed).Crews).Count);
        Assert.Equal(2, Alone(Crewed, Set(("Day shift", 2))).Crews[0].Count);
        Assert.Equal(0.81, Alone(Crewed).With("Day shift", 2).Solve(new() { Horizon = 100 }).Availability(100), 1e-8);
    }

    [Fact]
    public void A_model_names_a_list_in_its_own_units_and_a_saved_one_keeps_it()
    {
        Model model = Model.FromTexts(
        [
            ("load.csv", "load\n100\n50\n"),
            ("list.csv", "Tag,Capacity (MW),Life (h),MTTR (h)\nG,size,\"weibull(2, 240)\",12\n"),
            ("m.json", """
                {"timeUnit": "day", "parameters": {"size": 100}, "components": "list.csv", "structure": "G",
                 "demand": {"levels": "load.csv", "step": 1}}
                """),
        ]);

        Assert.All([model, ModelSource.FromJson(model.Source!.ToJson(), null).Build()], each =>
        {
            Assert.Equal("list.csv", each.EquipmentListPath);
            Assert.Equal("weibull(2, 10)", each.Chains[0].Delays[0].After);
            Assert.Equal([100, 50], each.VaryingDemand!.Levels);
            Assert.Equal(60, each.With("size", 60).Chains[0].States[0].Performance);
            HasRates(each, ("down>up", 2));
        });
        Refuses(() => Model.Parse("""{"components": "list.csv"}"""), "was not given with the model");
        Refuses(() => Model.FromTexts([("m.json", """{"components": "../list.csv"}""")]), "within the model's folder");
    }

    [Fact]
    public void A_sheet_of_transitions_stays_one_beside_a_table_of_equipment()
    {
        Assert.False(Alone("Component,MTBF,MTTR\n\nfrom,to,rate\nup,down,1\ndown,up,2").IsPlant);
        Assert.False(Alone("Unit,MTBF\n,up,down\nup,-1,1\ndown,2,-2").IsPlant);
    }

    [Fact]
    public void What_is_passed_over_is_noted()
    {
        string notes = string.Join('\n', Alone("Tag,Maker,Capacity,MTBF,MTTR\nA,Acme,50%,9,1\nB,,,9,\nC,,,,").Notes);

        Assert.All(
            ["columns 'Maker' are not read", "rows 'C' hold nothing", "no repair for 'B'", "'A' give less than full output"],
            part => Assert.Contains(part, notes, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("MTBF (h)", "MTBF (fortnights)", "the heading 'MTBF (fortnights)' has the unknown unit 'fortnights'", 1)]
    [InlineData("MTBF (h)", "MTBF (huors)", "did you mean 'hours'?", 1)]
    [InlineData("MTBF (h)", "Failure rate (10E6 h)", "unknown unit", 1)]
    [InlineData("Capacity", "Capacity (MW)", "unknown unit 'MW'", 1)]
    [InlineData("MTTR (h)", "MTR (h)", "did you mean 'mttr'?", 1)]
    [InlineData("MTTR (h)", "MTTR shifts", "did you mean 'mttr'?", 1)]
    [InlineData("MTBF (h),MTTR (h)", "MTBF (years),MTTR", "some have none", 1)]
    [InlineData("Count", "MTTR (d)", "say the same", 1)]
    [InlineData("Tag", "Thing", "needs a column of names", 1)]
    [InlineData("50%", "50", "must be a share of full output", 1)]
    [InlineData("90,10", "90,NaN", "'MTTR (h)' must be a finite number", 2)]
    [InlineData("90,10", ",10", "'20-P-100' has nothing under 'MTBF (h)'", 2)]
    [InlineData("40,10", "-40,10", "must be above zero", 3)]
    [InlineData("20-K-101", "20-P-100", "two components are named '20-P-100'", 3)]
    [InlineData("Count", "Spare", "says nothing of a spare's stock", 2)]
    public void Faults_are_located(string old, string replacement, string cause, int line) =>
        Refuses(() => Alone(List.Replace(old, replacement, StringComparison.Ordinal)), cause, line);
}
