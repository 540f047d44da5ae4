namespace MssPinn.Cli.Results;

/// <summary>The names of the results of costs and rewards, where no heading says whose they are.</summary>
internal static class RewardLabels
{
    public static string Of(IReadOnlyList<string> path)
    {
        string reward = path[1].Length == 0 ? "Reward" : char.ToUpperInvariant(path[1][0]) + path[1][1..];
        return path switch
        {
            [_, "cost", "instant"] => "Cost rate, without transitions and events",
            [_, _, "instant"] => $"{reward} rate",
            [_, _, "cumulative"] => $"{reward} over the mission",
            [_, _, "longRun"] => $"{reward} rate in the long run",
            [_, _, "untilFailure"] => $"{reward} until failure",
            [_, _, "presentValue"] => "Present value of the cost",
            _ => $"{reward} of {path[^1]}",
        };
    }
}
