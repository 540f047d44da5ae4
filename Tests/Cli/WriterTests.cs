using System.Text;
using System.Text.Json;
using MssPinn.Cli.Output;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Tests.Cli;

public sealed class WriterTests
{
    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("  @SUM(A1)", "  '@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("a;=1+1", "\"a;'=1+1\"")]
    [InlineData("a\n=1", "a\\u000a=1")]
    public void Text_stays_text_in_a_spreadsheet(string text, string cell) =>
        Assert.Equal(
            $"{cell},-1.5e-7,,3\n", Written(Terminal.Text(writer => new CsvWriter(writer).Row(text, -1.5e-7, double.NaN, 3))));

    [Fact]
    public void Json_has_every_digit_and_no_token_for_what_is_not_finite()
    {
        double[] values = [0.1 + 0.2, 5e-324, double.NaN, double.NegativeInfinity];
        JsonElement series =
            JsonElement.Parse(Written(stream => Json.WriteObject(stream, json => json.Series("x", values)))).GetProperty("x");
        Assert.Equal(values[..2], series.EnumerateArray().Take(2).Select(value => value.GetDouble()));
        Assert.All(series.EnumerateArray().Skip(2), value => Assert.Equal(JsonValueKind.Null, value.ValueKind));
    }

    [Fact]
    public void A_table_fits_80_columns_and_keeps_every_number()
    {
        string[] numbers = [.. Enumerable.Range(100, 30).Select(i => $"0.{i}456789")];
        var table = new TextTable(["name", .. numbers.Select(number => new string('幅', 40))]);
        table.Add([string.Concat(Enumerable.Repeat("ポンプ😀e\u0301", 40)), .. numbers]);
        string text = Written(Terminal.Text(table.WriteTo));

        Assert.Equal(9, TextCells.Width("ポンプ😀e\u0301"));
        Assert.All(text.Split('\n'), line => Assert.InRange(TextCells.Width(line), 0, 80));
        Assert.All(numbers, number => Assert.Contains(number, text, StringComparison.Ordinal));
    }

    [Fact]
    public void The_progress_bar_shows_the_losses_and_gives_way_to_a_message()
    {
        string shown = Written(error =>
        {
            var terminal = new Terminal(Stream.Null, error, () => 80);
            new ProgressBar(terminal, TimeSpan.Zero).Report(new SolveProgress("training", 0.5) { Losses = [1.25e-3, 4e-9] });
            terminal.Tell("done");
        });

        const string Bar = "[########........]  50% training  loss 1.3e-3 4.0e-9";
        Assert.Equal($"\r{Bar}\r{new string(' ', Bar.Length)}\rdone\n", shown);
    }

    private static string Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
