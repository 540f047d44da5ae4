using System.Text.Json;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Solving.Running;
using MssPinn.Reliability.Storage;
using MssPinn.Tests.Cli;
using static MssPinn.Tests.Reliability.Storage.SavedBytes;

namespace MssPinn.Tests.Reliability.Storage;

/// <summary>The fixtures stand for the files that users hold. Never write those of a released version again.</summary>
public sealed class FixtureTests
{
    // Some dozens of roundings, since a measure sums over many features, states or times.
    private const double Roundings = 1e-14;

    // A study's bound is worked out again from a residual, which is a difference of numbers near 1.
    private const double RoundingOfResidual = 2.3e-16;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Beside each file lies what the version that saved it evaluated from it.</summary>
    [Theory]
    [InlineData(1, "twins")]
    [InlineData(1, "twins-adam")]
    [InlineData(1, "plant")]
    [InlineData(1, "prism")]
    [InlineData(1, "prism-power")]
    [InlineData(1, "explicit")]
    [InlineData(1, "spreadsheet")]
    [InlineData(1, "twins-study", "--set", "du=1.5e-5")]
    [InlineData(2, "twins")]
    [InlineData(2, "local-time")]
    [InlineData(2, "renewal")]
    [InlineData(2, "scaled-pcgrad")]
    [InlineData(2, "joint-chain")]
    [InlineData(2, "prism")]
    [InlineData(2, "fault-tree")]
    [InlineData(2, "dynamic-tree")]
    [InlineData(2, "network")]
    [InlineData(2, "dependent-plant")]
    [InlineData(2, "twins-study", "--set", "du=1.5e-5")]
    public void A_saved_file_gives_every_number_that_it_gave(int version, string name, params string[] options)
    {
        string path = Fixture($"version-{version}-{name}.mss");
        JsonElement result = CliRun.Of(["evaluate", path, "--points", "5", "--format", "json", .. options]).Succeeded().Json;

        Assert.Equal(version, SavedFile.Open(path).Version);
        JsonAssert.Holds(JsonElement.Parse(File.ReadAllText(Path.ChangeExtension(path, "json"))), result, name, Allowance);
    }

    [Fact]
    public void The_old_reading_of_a_power_is_noted_where_it_matters_and_survives_saving_again()
    {
        using var folder = new TempFolder();
        Solution.Load(Fixture("version-1-prism-power.mss"), Token).Save(folder.PathOf("again.mss"));
        Solution again = Solution.Load(folder.PathOf("again.mss"), Token);

        Assert.Equal(2, SavedFile.Open(folder.PathOf("again.mss")).Version);
        Assert.Equal(1000.0 / 64, again.Mttf, 1e-12);
        Assert.Contains("a^b^c as (a^b)^c", Assert.Single(again.Notes), StringComparison.Ordinal);
        Assert.DoesNotContain(Solution.Load(Fixture("version-1-prism.mss"), Token).Notes, note => note.Contains("reading"));
    }

    [Fact]
    public void A_note_of_version_1_that_names_a_flag_is_given_once_and_in_the_words_of_the_library() => Assert.Equal(
        "The chain starts in the sheet's first state, 'both'; LoadOptions.Initial names another.",
        Assert.Single(Solution.Load(Fixture("version-1-spreadsheet.mss"), Token).Notes, note => note.Contains("starts in")));

    /// <summary>The old mark cannot tell these twins apart, so only their keys can.</summary>
    [Fact]
    public void The_runs_of_version_1_answer_to_their_keys_in_any_order()
    {
        SavedSolution saved = SavedSolution.Read(SavedFile.Open(Fixture("version-1-twins.mss")), Token);
        ChainRun[] backwards = [.. saved.Model.Solve(null, null, Token).Runs.Reverse()];

        Assert.Equal([null, "twice", "yearly"], backwards.Select(run => run.Problem.Key.Component));
        foreach ((ChainProblem problem, Trajectory fresh) in backwards)
        {
            Trajectory restored = saved.Runs[problem.Key].Answer(problem, saved.File);
            Assert.Equal(fresh.At(8000, problem.Readout.Count)[0], restored.At(8000, problem.Readout.Count)[0], 1e-8);
        }
    }

    [Fact]
    public void A_default_measure_that_an_old_file_lacks_is_absent_with_a_reason()
    {
        Solution loaded = Solution.Load(Fixture("version-1-twins-adam.mss"), Token);

        Assert.Equal([Measure.Components, Measure.Unavailability], Enum.GetValues<Measure>().Where(loaded.Has));
        var error = Assert.Throws<InvalidOperationException>(() => loaded.Reliability(1));
        Assert.Contains("the saved file does not hold it", error.Message);
    }

    [Fact]
    public void A_run_of_version_1_is_verified_by_its_old_mark()
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("edited.mss");
        File.WriteAllBytes(path, Edited(File.ReadAllBytes(Fixture("version-1-plant.mss")), "0.001", "0.003"));

        Assert.Contains("'large' differs in its rates", Assert.Throws<ModelException>(() => Solution.Load(path, Token)).Cause);
    }

    /// <summary>Version 1 does not say what a lone run is for, and here the old mark fits either role.</summary>
    [Theory]
    [InlineData(Measure.Unavailability, false)]
    [InlineData(Measure.Unreliability, true)]
    public void A_lone_run_of_version_1_takes_its_role_from_the_measures(Measure measure, bool isFirstFailure)
    {
        ChainKey[] keys = Assert.Single(Version1.KeysOfSolution(ChainCases.Unit(1, "1"), [measure, Measure.Mttf], 1));

        Assert.Equal([new ChainKey(isFirstFailure ? ChainRole.FirstFailure : ChainRole.States)], keys);
    }

    private static double Allowance(string place, double was) =>
        (Roundings * Math.Abs(was)) + (place.EndsWith(".errorBound", StringComparison.Ordinal) ? RoundingOfResidual : 0);
}
