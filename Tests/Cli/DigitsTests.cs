using System.Globalization;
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
