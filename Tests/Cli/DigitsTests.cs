using System.Globalization;
using System.Text.RegularExpressions;
using MssPinn.Cli.Output;

namespace MssPinn.Tests.Cli;

public sealed class DigitsTests
{
    [Theory]
    [InlineData(0.123456789012, 4e-7, "0.123457")]
    [InlineData(0.123456789012, 6e-7, "0.12346")]
    [InlineData(1.0, 1e-15, "1.000000000")]
    [InlineData(1.23456e-7, 1e-10, "1.23e-7")]
    [InlineData(3e-12, 1e-9, "<1.1e-9")]
    [InlineData(0.4, 0.11, "0.29..0.51")]
    [InlineData(123456.0, 400, "1.23e5")]
    [InlineData(0.0, 0.0, "0")]
    [InlineData(0.5, double.PositiveInfinity, "?")]
    public void A_value_shows_the_digits_that_its_error_supports(double value, double error, string text) =>
        Assert.Equal(text, ErrorDigits.Supported(value, error));

    [Theory]
    [InlineData(0.042, 0.04071, 0.04329, "0.0420", "0.0407..0.0433", "0.0420±0.0013")]
    [InlineData(3.5951, 3.451, 3.739, "3.60", "3.45..3.74", "3.60±0.15")]
    [InlineData(4433, 4031, 4835, "4430", "4030..4840", "4430±410")]
    [InlineData(5.5e-5, 5.411e-5, 5.589e-5, "5.50e-5", "5.41e-5..5.59e-5", "5.50e-5±9e-7")]
    public void An_estimate_shows_the_digits_of_its_interval(
        double value, double low, double high, string beside, string interval, string alone)
    {
        Assert.Equal((beside, interval), (ErrorDigits.Estimate(value, low, high), ErrorDigits.Range(low, high)));
        Assert.Equal(alone, ErrorDigits.PlusOrMinus(value, value - low));
    }

    [Fact]
    public void The_table_and_the_report_give_each_estimate_within_its_interval()
    {
        using var folder = new TempFolder();
        string page = folder.PathOf("page.html");
        string table = CliRun.Of("solve", "renewing-pump", "--method=monte-carlo", "--samples=2000", "--report", page).Output;

        MatchCollection lines = Regex.Matches(table, @"  ([\d.e-]+)(?: [a-z ]+?)? +(\S+\.\.\S+)\n");
        Assert.InRange(lines.Count, 10, int.MaxValue);
        foreach (Match line in lines)
        {
            (double low, double high) = Meaning(line.Groups[2].Value);
            Assert.InRange(double.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture), low, high);
            Assert.Contains($">{line.Groups[1].Value}", File.ReadAllText(page), StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData(1.01e-9, "1.1e-9")]
    [InlineData(1.1e-9, "1.1e-9")]
    [InlineData(9.91e-9, "1.0e-8")]
    public void A_bound_rounds_up(double bound, string text) => Assert.Equal(text, ErrorDigits.Bound(bound));

    [Fact]
    public void Whatever_is_shown_is_true_of_every_value_within_the_error()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            double value = Math.Pow(10, 30 * random.NextDouble() - 18) * (trial % 7 == 0 ? -1 : 1);
            double error = Math.Abs(value) * Math.Pow(10, 2 - 13 * random.NextDouble());
            string text = ErrorDigits.Supported(value, error);
            (double low, double high) = Meaning(text);
            Assert.True(low <= value - error && value + error <= high, $"{value} within {error} is shown as {text}");
        }
    }

    /// <summary>The range that a printed value claims for the truth.</summary>
    internal static (double Low, double High) Meaning(string text)
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

        if (text == "?")
            return (double.NegativeInfinity, double.PositiveInfinity);
        if (text.StartsWith('<'))
            return (double.NegativeInfinity, Number(text[1..]));
        if (text.Split("..") is [string low, string high])
            return (Number(low), Number(high));
        string[] parts = text.Split('e');
        int decimals = parts[0].Split('.') is [_, string fraction] ? fraction.Length : 0;
        double unit = Math.Pow(10, (parts.Length > 1 ? Number(parts[1]) : 0) - decimals);
        return (Number(text) - unit, Number(text) + unit);
    }
}
