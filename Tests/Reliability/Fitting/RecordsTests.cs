using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Fitting;

public class RecordsTests
{
    // Two failures in 73 days, which is a fifth of a year.
    private static readonly FitCase Failures = new("a=1", "0>1 a", "") { Exact = "1", More = "'timeUnit': 'year'," };

    [Theory]
    [InlineData("id,time,state\nu,0,0\nu,0.05,1\nv,0.25,1\nv,0.1,0")]
    [InlineData("Pumps, north site\n\nState;Unit;Time;Remark\n0;u;0;\n1;u;0,05;seal\n0,0;v;0,1\n1;v;0,25\n;;;\nEnd of report")]
    [InlineData("id\ttime (days)\tstate\r\nu\t0\t0\r\nu\t13\t1\r\nv\t0\t0\r\nv\t60\t1\r\n")]
    [InlineData("id,time,state\nu,2020-02-20,0\nu,2020-03-04,1\nv,2021-01-01T06:00+06:00,0\nv,2021-03-02 00:00:00,1")]
    [InlineData("id,date,state\nu,20/02/2020,0\nu,04/03/2020,1\nv,01/01/2021,0\nv,02/03/2021,1")]
    [InlineData("id,date,state\nu,2/20/20,0\nu,3/4/20,1\nv,1/1/21 12:00 PM,0\nv,3/2/21 12:00,1")]
    [InlineData("id,date,state\nu,20-Feb-2020,0\nu,\"March 4, 2020\",1\nv,01.01.2021,0\nv,02.03.2021,1")]
    [InlineData("start,time,event\n2020-02-20,2020-03-04,TRUE\n2021-01-01,2021-03-02,1.0")]
    public void Records_are_read_however_they_were_saved(string text) =>
        Assert.Equal(10, (Failures with { Text = text }).Fit()["a"].Value, 1e-6);

    [Fact]
    public void A_start_column_sets_the_origin_of_mission_time()
    {
        var ageing =
            Failures with { Transitions = "0>1 a*t", Text = "id,time,state,start\nu,2022-01-01,0,2021-01-01\nu,2023-01-01,1," };
        Assert.Equal(1 / 1.5, ageing.Fit()["a"].Value, 1e-6);
    }

    [Theory]
    [InlineData("u,0,0\nu,1,2\nv,5,0\nv,4,1", "records.csv:4: this unit is '1' on line 5 and then '0', but the model has no way")]
    [InlineData("u,0,0\nu,1,1\nu,1,2", "records.csv:4: this unit is in two states at one time: '2' here, and '1' on line 3")]
    [InlineData("u,0,0\nu,1,1|broken", "records.csv:3: unknown state 'broken'")]
    [InlineData("u,0,0\nu,-1,1", "records.csv:3: 'time' is negative")]
    [InlineData("u,0,0\nu,soon,1", "records.csv:3: 'time' must be a finite number")]
    [InlineData("u,0,0\n,1,1", "records.csv:3: 'id' is empty")]
    [InlineData("u,0,0\nu,1,2,1", "records.csv:3: this row has more cells than the header")]
    [InlineData("u,0,0\nu,1,1\nu,2,0|2\nu,3,0|1", "records.csv:5: the model gives this row no probability")]
    [InlineData("u,01/02/2020,0\nu,03/04/2020,1", "records.csv:2: 'time', '01/02/2020', is ambiguous")]
    [InlineData("u,13/02/2020,0\nu,03/14/2020,1", "some dates have the day first, and some the month")]
    [InlineData("u,2021-02-28,0\nu,2021-02-29,1", "records.csv:3: 'time', '2021-02-29', is not in the calendar")]
    [InlineData("u,0,0\nv,1,1", "no unit has rows at two times")]
    public void A_faulty_row_is_named(string rows, string message) => Assert.Contains(
        message, (Failures with { Transitions = "0>1 a; 1>2 a", Exact = "", Text = "id,time,state\n" + rows }).Refusal());

    [Theory]
    [InlineData("time,event\n1,2", "records.csv:2: the event must be 1 for a failure or 0")]
    [InlineData("time,event,entry\n1,1,2", "records.csv:2: the entry, 2, lies after the time, 1")]
    [InlineData("time,event\n2020-01-01,1", "needs the date of its beginning")]
    [InlineData("time,event,a\n1,1,1", "name the parameters to estimate")]
    [InlineData("id,date,state\nu,43831,0\nu,43900,1", "the column 'date' holds no dates")]
    [InlineData("time,state\n1,0\n2,1", "records.csv:1: the header has no column 'id'")]
    public void A_faulty_sheet_is_refused(string text, string message) =>
        Assert.Contains(message, (Failures with { Text = text }).Refusal());

    [Fact]
    public void Dates_need_a_known_unit() =>
        Assert.Contains("needs a 'timeUnit'",
            (Failures with { More = "", Text = "id,time,state\nu,2020-01-01,0\nu,2021-01-01,1" }).Refusal());

    [Fact]
    public void A_complete_history_cannot_skip_a_state() => Assert.Contains(
        "records.csv:3: this unit is '0' on line 2 and then '2', but the model has no single transition",
        new FitCase("a=1", "0>1 a; 1>2 a", "id,time,state\nu,0,0\nu,1,2") { Exact = "all" }.Refusal());

    [Fact]
    public void Every_row_that_is_left_out_is_counted()
    {
        ModelFit fit =
            (Failures with { Text = "id,time,state,site\nu,0,0\nu,0,0\nu,2,1\nu,,1\nv,3,0\nw,0,0|1\nw,1,0\nw,2,\nw,3,0\nx,1,0" })
            .Fit();
        Assert.Equal(0.25, fit["a"].Value, 1e-7);
        Assert.Equal((10, 2), (fit.RowCount, fit.UnitCount));
        Assert.Equal(
            [
                "These columns name no parameter, and were ignored: 'site'.",
                "Rows left out because they have no time: 1, on line 5.",
                "Rows left out because they repeat another: 1, on line 3.",
                "Rows that tell nothing because they are the only one of their unit: 2, the first on line 6.",
                "Rows left out because they come before their unit's first known state: 1, on line 7.",
                "Rows without a state, which only set covariates: 1, on line 9.",
            ],
            fit.Notes);
    }
}
