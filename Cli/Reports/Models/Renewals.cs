using MssPinn.Cli.Output;
using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports.Models;

/// <summary>Says what a semi-Markov chain takes to be renewed, which is its strongest assumption.</summary>
internal static class Renewals
{
    private const int MostNamed = 8;

    public static bool IsInstant(ModelDelay delay) => delay.After == "0";

    public static IEnumerable<string> Of(Model model, ModelChain chain)
    {
        ModelDelay[] delays = [.. chain.Delays.Where(delay => delay.When is null || !IsInstant(delay))];
        if (delays.Length == 0)
            yield break;
        string owner = model.IsPlant ? $"In {chain.Name}, each copy keeps its own age. " : "";
        string[] names = [.. delays.Select(delay => $"'{TextCells.Shorten(delay.From.Name, 48)}'").Distinct()];
        yield return $"{owner}Every entry into {string.Join(" or ", names.Take(MostNamed))}"
            + $"{(names.Length > MostNamed ? " or the like" : "")} "
            + "is a renewal: the state's delays start afresh, as good as new."
            + (chain.Events.Count > 0 ? " What an event does not move keeps its age." : "");
        if (chain.InitialAge > 0)
        {
            yield return $"{(model.IsPlant ? chain.Name : "The system")} has been in its initial state for "
                + $"{Labels.Time(chain.InitialAge)}{Labels.Unit(model)} at t = 0, "
                + "so reliability and MTTF are of its remaining life.";
        }
    }
}
