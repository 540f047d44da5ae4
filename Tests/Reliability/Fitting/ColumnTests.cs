using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Fitting;

/// <summary>
/// With one constant rate, the estimate is the failures over the time watched, so each layout has a value by hand.
/// </summary>
public class ColumnTests
{
    private static readonly FitCase Life = new("a=1", "0>1 a", "") { More = "'timeUnit': 'day'," };

    [Theory]
    [InlineData("days,status\n10,F\n30,F\n60,S", "time=days event=status")]
    [InlineData("T,E\n10,1\n30,1\n60,0", "time=T event=E")]
    [InlineData("\"\",futime,fustat\n1,10,1\n2,30,1\n3,60,0", "time=futime event=fustat")]
    [InlineData("Hours to failure;Censor\n240;F\n720;F\n1440;C", "time=Hours to failure event=Censor")]
    [InlineData("time,censored\n10,0\n30,no\n60,TRUE", "time=time censored=censored")]
    [InlineData("time,status,censored\n10,1,0\n30,1,0\n60,0,1", "time=time event=status")]
    [InlineData("time_h,failed\n240,y\n720,y\n1440,n", "time=time_h event=failed")]
    [InlineData("time,event\n(h),\n240,1\n720,1\n1440,0", "time=time event=event")]
    [InlineData("time,unit,event\n240,h,1\n720,hours,1\n1440,h,0", "time=time event=event")]
    [InlineData("time,event\n240:00,1\n719:30,1\n1440:30:00,0\nTotal,2", "time=time event=event")]
    [InlineData("Number in State,State F or S,Time to F or S\n2,F,20\n3,S,20\n0,F,5",
        "count=Number in State event=State F or S time=Time to F or S")]
    [InlineData("n,age,event\n1,10,1\n2,30,1\n3,60,0", "time=age event=event", "count=")]
    [InlineData("start,stop,event\n5,15,1\n0,30,1\n40,100,0", "entry=start time=stop event=event")]
    [InlineData("start,age,event,year\n2020-01-01,10,1,2020\n2021-01-01,30,1,2021\n2020-01-01,60,0,2020", "time=age event=event")]
    [InlineData("fail,time,status\n1,10,1\n2,30,1\n3,20,0\n4,20,0\n5,20,0", "time=time event=status")]
    [InlineData("time\n30\n70", "time=time")]
    [InlineData("Bearing tests, north\n\nTime to failure\n30,5\n69,5", "time=Time to failure")]
    [InlineData("time,Remarks\n30,\n70,cracked", "time=time")]
    [InlineData("30\n70\n", "time=time")]
    [InlineData("left,right,qty\n20,20,2\n20,-1,3", "from=left to=right count=qty")]
    [InlineData("id,time,status\nu,10,F\nu,40,F\nu,50,S\nv,50,S", "id=id time=time event=status")]
    [InlineData("id,time,event\nu,30,1\nu,10,1\nv,60,0", "id=id time=time event=event")]
    [InlineData("id,start,stop,event\nu,0,10,1\nu,20,50,1\nv,0,60,0", "id=id entry=start time=stop event=event")]
    [InlineData("id,start,date,event\nu,2021-01-01,2021-01-11,1\nu,2021-03-01,2021-03-31,1\n"
        + "u,2021-04-01,2021-05-01,0\nu,,2021-05-31,0", "id=id start=start time=date event=event")]
    [InlineData("runtime,age,event\n10,8,1\n30,9,1\n60,3,0", "time=runtime event=event", "time=runtime")]
    [InlineData("time,cens\n10,0\n30,0\n60,1", "time=time censored=cens", "censored=cens")]
    [InlineData("Start,End,Freq\n20,20,2\n20,*,3", "from=Start to=End count=Freq", "from=start,to=end")]
    [InlineData("time,event,damage\n10,1,total\n30,1,partial\n60,0,", "time=time event=event")]
    [InlineData("damage,time,event\ntotal,10,1\ntotal,30,1\nnone,60,0", "time=time event=event")]
    [InlineData("id,time,event\nu,10,1\nv,30,1\nSum,40,2\nw,60,0\nSum,60,0\nTotal,100,2", "id=id time=time event=event")]
    [InlineData("time,failed,result\n10,1,0\n30,1,1\n60,0,1", "time=time event=failed")]
    [InlineData("time,event,quantity\n10,1,2.5\n30,1,0.7\n60,0,4", "time=time event=event")]
    [InlineData("age,hours,event\n10,245,1\n30,720,1\n60,1450,0", "time=age event=event")]
    [InlineData("age,removed,event\n10,2021-01-11,1\n30,2021-03-31,1\n60,,0", "time=age event=event")]
    [InlineData("start,date,event,hours,km,month\n2021-01-01,2021-01-11,1,240,7,1\n2021-03-01,2021-03-31,1,720,9,3\n"
        + "2021-04-01,2021-05-31,0,1440,8,5", "start=start time=date event=event")]
    public void Each_layout_has_two_failures_in_100_days(string text, string roles, string columns = "")
    {
        ModelFit fit = (Life with { Text = text, Columns = columns }).Fit();
        Assert.Equal(0.02, fit["a"].Value, 1e-8);
        Assert.Equal(roles, string.Join(' ', fit.Columns.Where(column => column.Role is not null)
            .Select(column => $"{column.Role.ToString()!.ToLowerInvariant()}={column.Heading}")));
    }

    [Theory]
    [InlineData("week,arrest,age\n20,1,27\n52,0,18", "'week', 'age' could each be the time. Name one")]
    [InlineData("start,date,hours,event\n2021-01-01,2021-01-11,100,1", "'date', 'hours' could each be the time")]
    [InlineData("id,date,hours,state\nu,2021-01-01,0,0\nu,2021-01-11,100,1", "'date', 'hours' could each be the time")]
    [InlineData("time,failed,censored\n5,1,1\n7,0,0", "could each say which units failed")]
    [InlineData("week,arrest\n20,1\n52,0", "no column 'event', and 'arrest' could be one")]
    [InlineData("failure times,suspension times\n20,100\n52,200", "'suspension times' could be one")]
    [InlineData("time (1000 h),event\n1,1", "the unit of 'time (1000 h)', '1000 h', cannot be converted")]
    [InlineData("time (km),event\n1,1", "the unit of 'time (km)', 'km', cannot be converted")]
    [InlineData("Kilometers,event\n1,1", "cannot be converted")]
    [InlineData("time,status\n5,1\n7,2",
        "records.csv:3: the event must be 1 for a failure or 0 for a unit still working, not '2'. If 1 is censored")]
    [InlineData("time,cens\n5,1\n7,0", "programs differ on what 1 means under 'cens'")]
    [InlineData("time,status,censored\n5,1,1\n7,0,0", "could each say which units failed")]
    [InlineData("time,event,count,qty\n5,1,1,2", "could each be the count")]
    [InlineData("time,event,count\n5,1,1.5", "records.csv:2: 'count' counts units, so it must be a whole number")]
    [InlineData("time,event,start,entry\n5,1,1,2", "could each be the entry")]
    [InlineData("start,end\n1,5\n2,6", "no column says which units failed")]
    [InlineData("from,to,event\n0,5,0\n5,9,1", "records.csv:2: 'event' says that this unit still works")]
    [InlineData("from,to\n9,5", "records.csv:2: 'from', 9, lies after 'to', 5")]
    [InlineData("id,date,state", "there are no records below the header")]
    [InlineData("time\n#REF!\n100", "records.csv:2: 'time' must be a finite number")]
    [InlineData("from,to\nabout 5,\n1,2", "records.csv:2: 'from' must be a finite number")]
    [InlineData("time,remarks\n5,\n7,still running", "'remarks' could be one")]
    [InlineData("time\n100\n500+", "records.csv:3: '500+' is no time")]
    [InlineData("383,0\n295,1", "no row of headings stands above the numbers")]
    [InlineData("Report\nfoo,bar\n1,2", "records.csv:2: the header has no column 'time', only 'foo', 'bar'")]
    [InlineData("id,time,status\nu,0,0\nu,5,1", "could hold the states that inspections found, or say which units failed")]
    [InlineData("id,time,event,count\nu,5,1,1\nu,9,0,40", "records.csv:3: this row has the 'id' of line 2")]
    [InlineData("time,event\n5,1\n,0", "records.csv:3: no unit that still works has a time")]
    [InlineData("start,date,event\n2021-01-01,2021-02-01,1\n2021-01-01,,0", "FitOptions.AsOf")]
    public void A_sheet_that_is_in_doubt_is_refused(string text, string message) =>
        Assert.Contains(message, (Life with { Text = text }).Refusal());

    [Theory]
    [InlineData("time,event,age\n10,1,40\n90,1,50", "'age' was ignored, but it looks like the time")]
    [InlineData("time,event,weight\n10,1,4\n90,1,5", "'weight' was ignored, but it looks like a count")]
    [InlineData("time,event,mode\n10,1,seal\n90,1,shaft", "all its modes of failure were fitted as one")]
    [InlineData("time,event,machine\n10,1,A\n90,1,A", "'machine' was ignored, but it looks like the id")]
    [InlineData("time,event\n10,1\n90,1\n,1", "Rows without a time, as on line 4")]
    [InlineData("time,event,frequency\n10,1,50\n90,1,50", "as many units as 'frequency' says")]
    [InlineData("start,time,event\n2019,2029,1\n2010,2100,1", "look like years")]
    [InlineData("mileage,event\n10,1\n90,1", "'mileage' is a distance")]
    public void What_is_left_over_and_may_matter_has_a_warning(string text, string warning)
    {
        ModelFit fit = (Life with { Text = text }).Fit();
        Assert.Equal(0.02, fit["a"].Value, 1e-8);
        Assert.Contains(warning, Assert.Single(fit.RecordWarnings));
        Assert.Equal(SolveStatus.Converged, fit.Status);
    }

    [Fact]
    public void A_unit_that_is_the_models_own_or_is_named_in_full_is_taken_as_it_stands()
    {
        FitCase distances = Life with { Text = "time (km),event\n50,1" };
        Assert.Equal(0.02, (distances with { More = "'timeUnit': 'kilometres'," }).Fit()["a"].Value, 1e-8);
        Assert.Contains("cannot be converted", (distances with { Columns = "time=time" }).Refusal());
        Assert.Contains(
            "taken as they stand", Assert.Single((distances with { Columns = "time=time (km)" }).Fit().RecordWarnings));
    }

    [Theory]
    [InlineData("start,date,event\n2021-01-01,2021-01-11,1\n2021-01-01,2021-01-31,1\n2021-04-01,,0", "")]
    [InlineData("installed,failed\n2021-01-01,2021-01-11\n2021-01-01,2021-01-31\n2021-04-01,", "")]
    [InlineData("id,date,state\nu,2021-01-01,0\nu,2021-01-11,1\nv,2021-01-01,0\nv,2021-01-31,1\nw,2021-04-01,0", "all")]
    public void Units_without_an_end_date_are_watched_until_the_date_given(string text, string exact) =>
        Assert.Equal(0.02, (Life with { Text = text, Exact = exact, AsOf = new(2021, 5, 31) }).Fit()["a"].Value, 1e-8);

    [Fact]
    public void Words_set_the_parameters_that_are_named_after_them()
    {
        var makers = new FitCase("a=1 maker_effect=0.3 maker_north_east=0", "0>1 a*exp(maker_effect*maker_north_east)",
            "time,event,Maker\n10,1,North-East\n50,1,south\n50,1,west");
        ModelFit fit = makers.Model.Fit(Records.FromText(makers.Text), new() { Estimate = ["a", "maker_effect"] });
        Assert.Equal(0.02, fit["a"].Value, 1e-8);
        Assert.Equal(Math.Log(5), fit["maker_effect"].Value, 1e-6);
        Assert.Equal(["maker_north_east"], fit.Columns[2].Parameters);
        Assert.Contains(fit.Notes, note => note.EndsWith("the baseline: 'south', 'west'.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("all")]
    [InlineData("1")]
    public void A_failure_and_its_repair_may_share_a_date(string exact)
    {
        var log = new FitCase("a=1 b=1", "0>1 a; 1>0 b",
            "id,date,state\nu,2021-01-01,0\nu,2021-01-11,1\nu,2021-01-11,0\nu,2021-01-31,1\nu,2021-02-04,0")
        { More = Life.More, Exact = exact };

        // With only failures on record, the last repair came at some time in four days, and no failure after it.
        double last = exact == "all" ? Math.Log(2) - 8 : Math.Log(2 * (Math.Exp(-0.4) - Math.Exp(-8)) / 1.9);
        (log with { Parameters = "a=0.1 b=2" }).HasLogLikelihood((2 * Math.Log(0.1)) - 3 + Math.Log(2) + last, 1e-9);
    }

    [Theory]
    [InlineData("id,time,state,count\nu,0,0,2\nu,20,1,\nv,0,0,3\nv,20,0,3")]
    [InlineData("id,date,time,state\nu,2021-01-01,00:00,0\nu,2021-02-19,18:00,1\nv,2021-01-01,06:00,0\nv,2021-02-20,12:00,1")]
    [InlineData("PTNUM,days,age (years),state\n1,0,50,0\n1,50,51,1", "time=days")]
    [InlineData("id,date,state,days\nu,2021-01-01,0,0\nu,2021-02-20,1,50")]
    [InlineData("id,date,state,duration\nu,2021-01-01,0,2\nu,2021-01-09,0,1\nu,2021-02-20,1,3")]
    public void Histories_take_counts_times_of_day_and_other_headings(string text, string columns = "") =>
        Assert.Equal(0.02, (Life with { Text = text, Exact = "1", Columns = columns }).Fit()["a"].Value, 1e-8);
}
