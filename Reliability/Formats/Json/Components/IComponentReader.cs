using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Formats.Json.Components;

/// <summary>Reads a component in two steps, since its transitions may name the states of one that comes later.</summary>
internal interface IComponentReader
{
    /// <summary>The index of each state's name.</summary>
    IReadOnlyDictionary<string, int> States { get; }

    /// <summary>Whether its states are up or down, rather than at a level of performance.</summary>
    bool UsesUp { get; }

    /// <param name="count">Its number of copies.</param>
    Component Read(int count);
}
