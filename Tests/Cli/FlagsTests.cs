using System.Text.RegularExpressions;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;
using MssPinn.Tests.Architecture;

namespace MssPinn.Tests.Cli;

public sealed partial class FlagsTests
{
    public static TheoryData<string, string, string> Messages => new()
    {
        { $"the limit ({Mention.MaxStates}).", "the limit (LoadOptions.MaxStates).", "the limit (--max-states)." },
        { $"it's {Mention.Up} or {Mention.Down}", "it's LoadOptions.Up or LoadOptions.Down", "it's --up or --down" },
        { Mention.Value("N"), "LoadOptions.Values[\"N\"]", "--set N=VALUE" },
        { Mention.Measure(Measure.SteadyState), "SolveOptions.Measures = [Measure.SteadyState]", "--measures steadyState" },
        { Mention.MonteCarlo, "SolveMethod.MonteCarlo", "--method monte-carlo" },
    };

    [Theory]
    [MemberData(nameof(Messages))]
    public void The_library_names_its_options_and_the_command_its_flags(string marked, string library, string command)
    {
        Assert.Equal(library, new ModelException(marked).Message);
        Assert.Equal(command, Flags.Resolve(marked));
    }

    [Theory]
    [InlineData("LoadOptions.Up")]
    [InlineData("it's LoadOptions.Up")]
    [InlineData(Mention.Up)]
    public void What_the_user_wrote_is_never_taken_for_an_option(string state)
    {
        var error = Assert.Throws<ModelException>(() => Model.FromText(
            $"from,to,rate\n{state},b,x\n", ModelFormat.Spreadsheet, fileName: "SolveOptions.Horizon"));

        Assert.StartsWith("SolveOptions.Horizon:2: ", error.Message);
        Assert.Contains("LoadOptions.Up", error.Message);
        Assert.Equal(error.Message, Flags.Resolve(error.MarkedMessage));
    }

    [Fact]
    public void The_library_spells_out_no_flag_and_no_option_that_has_one()
    {
        // Saved files hold notes as plain text, which SavedNotes has to recognise.
        var lines = SourceGraph.Sources("Reliability")
            .Where(file => Path.GetFileName(file.Key) is not ("SavedNotes.cs" or "Mention.cs"))
            .SelectMany(file => file.Value.Split('\n'), (file, line) => (File: file.Key, Text: line.Trim()))
            .Where(line => !line.Text.StartsWith("//", StringComparison.Ordinal))
            .Where(line => Literal().Matches(line.Text).Any(text => Option().IsMatch(Hole().Replace(text.Value, ""))));

        Assert.Empty(lines);
    }

    [GeneratedRegex("""
        "([^"\\]|\\.)*"
        """)]
    private static partial Regex Literal();

    [GeneratedRegex(@"\{[^}]*(\}|$)")]
    private static partial Regex Hole();

    // Only a program meets the two that are left out.
    [GeneratedRegex(
        """[ ("]--[a-z]|\b((Load|Solve|Study|Fit|Design)Options|SolveMethod|DesignProblem)\.(?!WorkbookReader|Times)""")]
    private static partial Regex Option();
}
