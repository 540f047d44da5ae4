using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability;

public sealed partial class Solution
{
    /// <summary>
    /// The kinds of failure: what <see cref="LoadOptions.Down"/> lists, or else the down states. Empty if not given.
    /// </summary>
    public IReadOnlyList<string> FailureModeNames =>
        Has(Measure.FailureModes) ? [.. Failures.Modes.Select(mode => mode.Name)] : [];

    internal FailureFindings Failures => findings.Failures;

    internal (IReadOnlyList<string> Names, double[] Values) SteadyStates =>
        Require(Measure.SteadyStateProbabilities).SteadyStates;

    /// <summary>The probability that the first failure has happened by a time, and was of one mode.</summary>
    public double FailureModeProbability(string mode, double time) => FailureModeProbabilities(time)[IndexOfMode(mode)];

    /// <summary>The probability that there is ever a failure, and that the first is of one mode.</summary>
    /// <returns>Null if it could not be found. The notes say why.</returns>
    public double? EventualFailureModeProbability(string mode) =>
        Require(Measure.FailureModes).Failures.Eventually?[IndexOfMode(mode)] is { } chance ? Probability(chance.Value) : null;

    /// <summary>
    /// The expected time in an up state before the first failure. It is infinite if the system may stay there for ever.
    /// </summary>
    public double TimeBeforeFailure(string state) =>
        Array.Find(Require(Measure.TimeBeforeFailure).Failures.Times!, entry => entry.State == state) is (not null, var time)
            ? time.Value
            : throw new ArgumentException($"The model has no up state named '{state}'.", nameof(state));

    /// <summary>The limit of a state's probability in the long run.</summary>
    public double SteadyStateProbability(string state) =>
        Probability(SteadyStates.Values[IndexOf(SteadyStates.Names, state, "state")]);

    /// <summary>The expected reward up to the first failure, with that of the transition or event that brings it.</summary>
    /// <returns>Null if it could not be found. The results say why.</returns>
    public double? RewardUntilFailure(string name) =>
        Require(Measure.Rewards).Failures.Rewards?[IndexOf(RewardNames, name, "reward")].Value;

    internal double[] FailureModeProbabilities(double time) =>
        Probabilities(Require(Measure.FailureModes, time).Failures.ByTime!(time));

    private int IndexOfMode(string mode)
    {
        Require(Measure.FailureModes);
        return IndexOf(FailureModeNames, mode, "failure mode");
    }
}
