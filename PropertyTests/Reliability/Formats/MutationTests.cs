using System.Text;
using MssPinn.Engine.Sampling;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;

namespace MssPinn.PropertyTests.Reliability.Formats;

/// <summary>Whatever happens to a valid file, the outcome is a sound model or an error that names the file.</summary>
public class MutationTests
{
    private const int Mutants = 1000;

    private static readonly string[] Fragments =
    [
        "-", "0", "-1", "1e999", "1e308", "1e-320", "2147483648", "99999999999999999999", "NaN", "null", "true", "0/0",
        "1,000", ".", "(", ")", "[", "]", "{", "}", "\"", "'", ",", ";", ":", "\t", "\n", "\r", " ",
        "//", "/*", "#", "@", "!", "&", "=", "?", "\\",
        "e", "t", "x", "é", "−", "\u001b", "\ufeff", "[]", "{}", "\"\"", "init", "mod(", "min(", "^", "/",
    ];

    [Theory(Timeout = 120_000)]
    [InlineData("proof-tested-1oo2.json")]
    [InlineData("phased-mission.json")]
    [InlineData("flow-uncertain.json")]
    [InlineData("power-station.json")]
    [InlineData("gas-plant.json")]
    [InlineData("water-works.csv")]
    [InlineData("repair-crew.sm")]
    [InlineData("cooling-water.xml")]
    [InlineData("fire-pumps.dft")]
    [InlineData("standby-pumps.csv")]
    public Task An_example(string name) => Task.Run(
        () => Check(
            Model.Load(Repository.Example(name)).Source!.Format!.Value, (name, File.ReadAllText(Repository.Example(name)))),
        TestContext.Current.CancellationToken);

    [Theory(Timeout = 120_000)]
    [InlineData("Title\nfrom\\to;a;b;c;sum\na;-0,5;0,5;;0\nb;2;-2,25;1/4;0\nc;;;;\n")]
    [InlineData(",2,\n1e-3,,3\n,,\n")]
    [InlineData("1\t2\n-1\t1\n2\t-2\n")]
    public Task A_matrix(string text) =>
        Task.Run(() => Check(ModelFormat.Spreadsheet, ("m.csv", text)), TestContext.Current.CancellationToken);

    [Fact(Timeout = 120_000)]
    public Task A_set_of_explicit_files() => Task.Run(
        () => Check(
            ModelFormat.Explicit,
            ("m.tra", "# Transitions (CTMC)\n3 4\n0 1 1/4 fail\n1 2:0 3:1\n1 2 0.5\n"),
            ("m.lab", "0=\"init\" 1=\"up\"\n0: 0 1\n1: 1\n"),
            ("m.sta", "(n,b)\n0:(2,false)\n1:(1,false)\n2:(0,true)\n"),
            ("m1.srew", "# Reward structure \"cost\"\n3 1\n2 7\n"),
            ("m1.trew", "3 2\n1 1 10\n1 2 4\n")),
        TestContext.Current.CancellationToken);

    [Fact(Timeout = 120_000)]
    public Task A_drn_file() => Task.Run(
        () => Check(ModelFormat.Drn, ("m.drn", "@type: CTMC\n@parameters\n\n@reward_models\ncost\n@nr_states\n2\n@model\n"
            + "state 0 !1/4 [1] init \"a b\"\n\taction 0 [2]\n\t\t1 : 0.25\n"
            + "state 1 [3]\n\taction 0 [1]\n\t\t0 : 2\n\t\t1 : 3\n")),
        TestContext.Current.CancellationToken);

    private static void Check(ModelFormat format, params (string Name, string Text)[] originals)
    {
        int accepted = 0, refused = 0;
        Laws.ForSeeds(Mutants, seed =>
        {
            var random = new SeededRandom((long)seed);
            byte[][] contents = Array.ConvertAll(originals, file => Encoding.UTF8.GetBytes(file.Text));
            int target = random.Next(contents.Length);
            for (int edits = 1 + random.Next(3); edits > 0; edits--)
                contents[target] = Mutate(contents[target], random);
            try
            {
                SourceFile[] files = [.. originals.Zip(
                    contents, (file, bytes) => new SourceFile(file.Name, TextFile.ToUtf8(bytes, new(file.Name))))];
                AssertSound(new ModelSource(format, files, new() { MaxStates = 2000 }).Build());
                accepted++;
            }
            catch (ModelException error)
            {
                Assert.Contains(error.File, originals.Select(file => file.Name));
                Assert.DoesNotContain(error.Message, char.IsControl);
                refused++;
            }
        });
        Assert.True(accepted > 0 && refused > 0, $"{accepted} mutants were accepted and {refused} refused.");
    }

    private static byte[] Mutate(byte[] text, SeededRandom random)
    {
        int start = random.Next(text.Length + 1), end = Math.Min(text.Length, start + random.Next(12));
        int other = random.Next(text.Length + 1), otherEnd = Math.Min(text.Length, other + random.Next(60));
        byte[] fragment = Encoding.UTF8.GetBytes(Fragments[random.Next(Fragments.Length)]);
        int digit = start + Math.Max(0, text.AsSpan(start).IndexOfAnyInRange((byte)'0', (byte)'9'));
        return random.Next(8) switch
        {
            0 => text[..start],
            1 => [.. text[..start], .. text[end..]],
            2 => [.. text[..start], .. text[other..otherEnd], .. text[start..]],
            3 => [.. text[..start], (byte)random.Next(256), .. text[start..]],
            4 => [.. text[..start], .. fragment, .. text[end..]],
            5 => [.. text[..start], .. fragment, .. text[start..]],
            _ => [.. text[..digit], .. fragment, .. text[Math.Min(text.Length, digit + 1)..]],
        };
    }

    private static void AssertSound(Model model)
    {
        foreach (Component component in model.Components)
        {
            Chain chain = component.ToChain(model.ParameterValues());
            Assert.Equal(1, chain.Initial.Sum(), 1e-12);
            Assert.Equal(chain.StateCount, component.StateNames.Distinct().Count());
            foreach (RateMatrix matrix in chain.Terms.Select(term => term.Weights).Concat(chain.Events.Select(e => e.Moves)))
            {
                Assert.Equal(chain.StateCount, matrix.StateCount);
                Assert.True(Array.TrueForAll(matrix.Values, weight => weight > 0 && double.IsFinite(weight)));
                Assert.True(Array.TrueForAll(matrix.Columns, column => column < chain.StateCount));
            }
        }
    }
}
