using System.Text;
using System.Text.RegularExpressions;
using MssPinn.Reliability;
using MssPinn.Reliability.Formats;

namespace MssPinn.Tests.Reliability.Formats;

public sealed class ProfileSheetTests
{
    private const string Unit = """
        {"timeUnit": "hour", "horizon": 3, "demand": {"levels": "load.csv", "step": 1}, "initial": "on",
         "states": [{"name": "on", "performance": 1000}, {"name": "off", "performance": 0}],
         "transitions": [{"from": "on", "to": "off", "rate": 0.1}]}
        """;

    [Theory]
    [InlineData("850.5\n1200\n990.25\n")]
    [InlineData("Last (MW)\r\r\n850,5\r\r\n1 200\r\r\n990,25\r\r\n")]
    [InlineData("Site load, north\n\nload\nMW\n850,5\n# noon\n1200\n990,25\n\nSource: the meter\n")]
    [InlineData(",load,\n,850.5,\n,1200,\n,990.25,\n")]
    [InlineData("1,850.5\n2,1200\n3,990.25\n")]
    [InlineData("0;850,5\n4;1.200,0\n8;990,25\n")]
    [InlineData("1 850.5\n2 1200\n3 990.25\n")]
    [InlineData("Year,2024\nhour,load (MW)\n\n1,850.5\n2,1200\n\n3,990.25\nTotal,3040.75\n")]
    [InlineData("Stunde;Last\n1;850,5\n2;1200\n3;990,25\n")]
    [InlineData("load,price,hour\n850.5,40,1\n1200,55,2\n990.25,47,3\n")]
    [InlineData("2024-03-01 23:00,850.5\n2024-03-02 00:00,1200\n2024-03-02 01:00,990.25\n")]
    [InlineData("date;hour;MW\n01.03.2024;23;850,5\n01.03.2024;24;1200\n02.03.2024;1;990,25\n")]
    [InlineData("time\tMW\n23:00\t850.5\n00:00\t1200\n01:00\t990.25\n")]
    [InlineData("2024-01-01|850.5\n2024-02-01|1200\n2024-03-01|990.25\n")]
    [InlineData("hour,load\n-,MW\n1,850.5\n2,1200\n3,990.25\n")]
    [InlineData("01/03/2024 23:00,850.5\n02/03/2024 00:00,1200\n02/03/2024 01:00,990.25\n")]
    [InlineData("3/1/2024 23:00,850.5\n3/2/2024 00:00,1200\n3/2/2024 01:00,990.25\n")]
    [InlineData("month,load\nJan,850.5\nFeb,1200\nMar,990.25\n")]
    public void A_sheet_gives_its_levels(string sheet) => Assert.Equal([850.5, 1200, 990.25], Read(sheet).VaryingDemand!.Levels);

    [Theory]
    [InlineData("hour,load\n1,50\n2,60\n", 50, 60)]
    [InlineData("load\n1,5\n2,25\n", 1.5, 2.25)]
    [InlineData("1,850.5\n1,200\n", 1850.5, 1200)]
    [InlineData("1.850,5\n1.200\n", 1850.5, 1200)]
    [InlineData("1,850.5\n1,900.5\n", 1850.5, 1900.5)]
    public void A_comma_is_what_the_rest_of_the_sheet_makes_it(string sheet, double first, double second) =>
        Assert.Equal([first, second], Read(sheet).VaryingDemand!.Levels);

    [Theory]
    [InlineData("load\n\n850\n900\n", 2, "missing")]
    [InlineData("\n850\n900\n", 1, "missing")]
    [InlineData("load\n\"\"\n850\n", 2, "missing")]
    [InlineData("load\nn/a\n850\n", 2, "'n/a'")]
    [InlineData("load\nabout 800\n850\n", 2, "'about 800'")]
    [InlineData("MW\ninf\n850\n", 2, "'inf'")]
    [InlineData("hour\n1\n2\n", 2, "no column holds")]
    [InlineData("load\n850\n#REF!\n", 3, "'#REF!'")]
    [InlineData("load\n850\nunknown\n", 3, "'unknown'")]
    [InlineData("hour,load\n1,\n2,900\n", 2, "missing")]
    [InlineData("hour,load\n1,\n2,\n", 2, "missing")]
    [InlineData("date,load\n2024-03-01,\n2024-03-02,900\n", 2, "missing")]
    [InlineData("hour,load\n1,850\n2,900\n4,950\n", 4, "'4' follows '2'")]
    [InlineData("date,load\n2024-03-02,850\n2024-03-01,900\n", 3, "go up evenly")]
    [InlineData("hour,load\n1,850\n2,1,200\n", 3, "needs quotes")]
    [InlineData("1,50\n2,60\n3,55\n4,50\n", 1, "one number, or two columns")]
    [InlineData("Load, MW\n850,5\n900,5\n", 2, "one number, or two columns")]
    [InlineData("1,850.5\n7,1200\n3,990.25\n", 3, "go up evenly")]
    [InlineData("850;40\n900;55\n", 1, "2 columns might hold")]
    [InlineData("hour,north,south\n1,850,40\n2,900,55\n", 2, "2 columns might hold")]
    public void A_sheet_that_would_be_misread_is_refused(string sheet, int line, string cause)
    {
        var error = Assert.Throws<ModelException>(() => Read(sheet));

        Assert.Contains(cause, error.Cause);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("Last\nunknown\n850\n", "first level is '850', on line 3")]
    [InlineData("hour,load\n2,850\n3,900\n", "first level is '850', on line 2")]
    [InlineData("date,load\n2024-03-01,850\n2024-03-02,900\n", "are 24 apart")]
    [InlineData("load,price\n850.5,40\n900.5,55\n", "not used: 'price'")]
    public void What_is_passed_over_is_noted(string sheet, string note) =>
        Assert.Contains(note, Assert.Single(Read(sheet).Notes));

    [Fact]
    public void A_saved_model_keeps_the_reading_that_its_results_rest_on()
    {
        string saved = Encoding.UTF8.GetString(Read("1,850.5\n2,1200\n").Source!.ToJson());
        Model Restore(string json) => ModelSource.FromJson(Encoding.UTF8.GetBytes(json), null).Build();

        Model older = Restore(Regex.Replace(saved, "\"reading\": *\"columns\",", ""));

        Assert.Equal([850.5, 1200], Restore(saved).VaryingDemand!.Levels);
        Assert.Equal([1850.5, 2.12], older.VaryingDemand!.Levels);
        Assert.Contains("may have misread", Assert.Single(older.Notes));
        Assert.Equal([1850.5, 2.12], Restore(Encoding.UTF8.GetString(older.Source!.ToJson())).VaryingDemand!.Levels);
    }

    private static Model Read(string sheet) => Model.FromTexts([("load.csv", sheet), ("unit.json", Unit)]);
}
