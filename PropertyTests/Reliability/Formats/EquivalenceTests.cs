using System.Globalization;
using System.Text;
using MssPinn.Engine.Sampling;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.PropertyTests.Reliability.Formats;

/// <summary>A random chain, written in each format, is read back as the same chain.</summary>
public class EquivalenceTests
{
    [Fact]
    public void Every_format_gives_the_same_rates() => Laws.ForSeeds(300, seed =>
    {
        var random = new SeededRandom((long)seed);
        int size = 2 + random.Next(6);
        int[] states = [.. Enumerable.Range(0, size)];

        // Each state leads to the next, so that all are reached, and in the order of their numbers.
        var edges = new List<(int From, int To, double Rate)>();
        foreach (int from in states)
        {
            foreach (int to in states.Where(to => to == from + 1 || (to < from && random.Next(2) == 0)))
                edges.Add((from, to, Math.Exp(random.NextDouble(-14, 7))));
        }
        string Lines(Func<(int From, int To, double Rate), FormattableString> line, int? from = null) =>
            string.Concat(edges.Where(edge => edge.From == (from ?? edge.From)).Select(edge => Invariant(line(edge)) + "\n"));
        string shown = $"E{random.Next(5)}";
        string Cell(int from, int to) => from == to
            ? (-edges.Where(edge => edge.From == from).Sum(edge => edge.Rate)).ToString(shown, CultureInfo.InvariantCulture)
            : edges.Find(edge => (edge.From, edge.To) == (from, to)).Rate.ToString(CultureInfo.InvariantCulture);
        string Matrix(string separator, bool named) => string.Join("\r\n", states.Select(from =>
            (named ? $"s{from}{separator}" : "") + string.Join(separator, states.Select(to => Cell(from, to)))));

        (ModelFormat Format, string Text)[] files =
        [
            (ModelFormat.Json, "{\"initial\": \"0\", "
                + $"\"states\": [{string.Join(',', states.Select(s => $"{{\"name\": \"{s}\"}}"))}], "
                + $"\"transitions\": [{Lines(e => $"{{\"from\": \"{e.From}\", \"to\": \"{e.To}\", \"rate\": {e.Rate}}},")}]}}"),
            (ModelFormat.Prism, $"ctmc module m s : [0..{size}]; "
                + $"{Lines(e => $"[] s = {e.From} -> {e.Rate} : (s' = {e.To});")} endmodule"),
            (ModelFormat.Explicit, $"{size} {edges.Count}\n{Lines(e => $"{e.From} {e.To} {e.Rate}")}"),
            (ModelFormat.Drn, $"@type: CTMC\n@nr_states\n{size}\n@model\n"
                + string.Concat(states.Select(s => $"state {s}\naction 0\n{Lines(e => $"{e.To} : {e.Rate}", s)}"))),
            (ModelFormat.Spreadsheet, $"from;to;rate\n{Lines(e => $"{e.From};{e.To};{e.Rate}").Replace('.', ',')}"),
            (ModelFormat.Spreadsheet, Matrix(",", named: false)),
            (ModelFormat.Spreadsheet, $"Title\n;{string.Join(';', states.Select(s => $"s{s}"))}\n"
                + Matrix(";", named: true).Replace('.', ',')),
        ];
        Assert.All(files, file =>
        {
            Model model = new ModelSource(file.Format, [new("m", Encoding.UTF8.GetBytes(file.Text))], new()).Build();
            Component chain = model.Components[0];
            RateMatrix rates = Assert.Single(chain.Terms).Weights;
            Assert.Equal(1, chain.Initial[0]);
            Assert.Equal(edges, states.SelectMany(from => Enumerable
                .Range(rates.RowStarts[from], rates.RowStarts[from + 1] - rates.RowStarts[from])
                .Select(k => (from, rates.Columns[k], rates.Values[k]))));
        });
    });
}
