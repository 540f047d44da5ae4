using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.TestSupport;

/// <summary>
/// Holds each result of a solution to the error that it states, against the truth of a <see cref="RandomMission"/>.
/// </summary>
internal sealed class MissionAudit
{
    // The truth is rounded to doubles after each stretch and event, and so are the rates of a burst.
    private const double TruthError = 2e-15;

    private readonly ResultSet results;

    public MissionAudit(RandomMission mission, Solution solution)
    {
        results = solution.Results();
        foreach (double time in mission.Times)
        {
            foreach ((string key, double truth) in mission.Truth.SeriesAt(time))
                Compare(key, time, truth);
            double distance = solution.StateProbabilities(time).Zip(mission.StatesAt(time), (a, b) => Math.Abs(a - b)).Sum();
            Record("the distribution", time, distance, solution.ErrorBound!.Value + TruthError);
        }

        // Totals are taken over a burst as well, which the truth leaves out.
        Dictionary<string, double> totals = mission.Truth.TotalsUntil(mission.Horizon);
        double share = mission.BurstLength / mission.Horizon;
        foreach ((string key, double truth) in totals)
        {
            Compare(key, null, truth, key switch
            {
                "meanAvailability" or "meanUnavailability" => share,
                "expectedDowntime" or "totalDeficiency" => mission.Truth.Demand * mission.BurstLength,
                "riskReduction" => share * truth * truth,
                _ => 0,
            });
        }
        foreach ((string key, double truth) in mission.Truth.Happenings.Length == 0 ? mission.Truth.LongRun() : [])
            Compare(key, null, truth);
        if (results.Find("b10Life") is MeasureResult life)
            CompareLife(mission, life);
    }

    /// <summary>How many values were compared.</summary>
    public int Count { get; private set; }

    /// <summary>A sentence for each that is further from the truth than it says.</summary>
    public List<string> Faults { get; } = [];

    private void Compare(string key, double? time, double truth, double slack = 0)
    {
        MeasureResult result = results[key];
        double allowed = result.Error(time)!.Value + TruthError * Math.Max(Math.Abs(truth), result.IsProbability ? 1 : 0) + slack;
        Record(key, time, Math.Abs(result.Value(time) - truth), allowed);
    }

    private void CompareLife(RandomMission mission, MeasureResult life)
    {
        (double earliest, double latest) = life.Limits()!.Value;
        double before = Reliability(earliest - 10 * mission.BurstLength), after = Reliability(latest + 10 * mission.BurstLength);
        Record(life.Key, null, Math.Max(0.9 - before, latest < mission.Horizon ? after - 0.9 : 0), TruthError);

        double Reliability(double time) => mission.Truth.SeriesAt(Math.Clamp(time, 0, mission.Horizon))["reliability"];
    }

    private void Record(string what, double? time, double error, double allowed)
    {
        Count++;
        if (!(error <= allowed))
            Faults.Add(Invariant($"{what} ({time}) is off by {error:G3}, not {allowed:G3}."));
    }
}
