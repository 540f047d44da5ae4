using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Guiding;

// In a large plant, most moves have nothing to do with the faults at hand. Such a move is not tried, but taken to do what it does
// in the usual state. That can only make the guide less sharp, since a history makes the real move.
internal sealed partial class Atlas
{
    private const int LeastEdgesToAssume = 200;

    /// <summary>A move is tried if it raises the logarithm of the ways' guess by so much, to where a failure may be.</summary>
    private const double LeastGainToTry = 0.05, LeastLogGuessToTry = -4;

    // For each part, a move of the usual state that has one outcome and leaves the performance alone, with what it adds.
    private (int Move, Level[]? Added)[]? usualEffects;

    private (int Move, Level[]? Added)[] FindUsualEffects()
    {
        int[] present = [.. probe.Space.Values];
        Features features = probe.Mission.Features;
        probe.Load(features.Usual);
        var effects = new (int, Level[]?)[probe.Space.PartCount];
        List<Edge> own = [];
        for (int part = 0; part < effects.Length; part++)
        {
            own.Clear();
            probe.ListEdges(part, own);
            if (own is not [{ Rate: > 0 } edge])
                continue;
            probe.Follow(edge, null);
            if (probe.Script.Ranks is null && probe.Space.Performance == features.UsualPerformance)
                effects[part] = (edge.Move.Id, [.. probe.LevelsAdded()]);
            probe.Space.Undo();
        }
        probe.Load(present);
        return effects;
    }

    private bool TryAssume(in Edge edge, Site site, in Origin origin)
    {
        if (edge.Part < 0 || usualEffects![edge.Part] is not (int move, Level[] added) || move != edge.Move.Id)
            return false;
        double logGuess = LogGuessWith(added);
        bool mayFail = logGuess > LeastLogGuessToTry && logGuess - origin.LogGuess > LeastGainToTry;
        if (mayFail || double.IsFinite(site.Outlook.LogPayoff))
            return false;
        encoding.AddInputs(added, 0, logGuess - origin.LogGuess, inputs);
        inputEnds.Add(inputs.Count);
        successors.Add(new(site.Outlook with { LogGuess = (float)logGuess }, 1, null));
        return true;
    }
}
