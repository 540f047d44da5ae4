using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>Who must look again when a component changes, so that a jump touches nothing else.</summary>
internal sealed class ReaderIndex
{
    private readonly Dictionary<int, Watch> watches = [];

    public ReaderIndex(PlantLayout layout)
    {
        foreach (Member member in layout.Members)
        {
            foreach (Rule rule in member.Rules.Rules)
            {
                var read = new HashSet<int>(rule.Rate?.Readings ?? []);
                rule.When?.CollectReadings(read);
                foreach (Watch watch in read.Select(reading => WatchOf(reading, layout)))
                {
                    if (rule.IsInstant)
                        watch.Instants.Add(member.Place);
                    else if (watch.Clocks is not [.., var last] || last != (member, rule.From))
                        watch.Clocks.Add((member, rule.From));
                }
            }
        }
        for (int cause = 0; cause < layout.Causes.Length; cause++)
        {
            foreach (int reading in layout.Causes[cause].Rate.Readings)
                WatchOf(reading, layout).Causes.Add(layout.Cohorts.Length + cause);
        }
        All = [.. watches.Values];
        ILookup<int, Watch> bySource = All
            .SelectMany(watch => layout.Rules.Sources[watch.Reading], (watch, source) => (watch, source))
            .ToLookup(pair => pair.source, pair => pair.watch);
        OfMember = Array.ConvertAll(layout.Members, member => bySource[member.Rules.Index].ToArray());
        ReadsBlocks = Array.Exists(All, watch => watch.Source is null);
    }

    public readonly Watch[] All;

    /// <summary>For each member, the readings that tell of it.</summary>
    public readonly Watch[][] OfMember;

    public readonly bool ReadsBlocks;

    private Watch WatchOf(int reading, PlantLayout layout)
    {
        Node node = layout.Rules.Model.Readings[reading];
        if (!watches.TryGetValue(reading, out Watch? watch))
            watches[reading] = watch = new(reading, node.Input >= 0 ? layout.MemberOf(node.Input) : null, node.State);
        return watch;
    }
}

/// <summary>One of the model's readings, and its readers.</summary>
/// <param name="reading">Its place among the model's.</param>
/// <param name="source">The one member that it tells of, or null for a block.</param>
/// <param name="state">The state whose copies it counts, or <see cref="Node.Performance"/>.</param>
internal sealed class Watch(int reading, Member? source, int state)
{
    public readonly int Reading = reading;
    public readonly Member? Source = source;
    public readonly int State = state;

    /// <summary>The states whose rates or conditions read it.</summary>
    public readonly List<(Member Member, int State)> Clocks = [];

    /// <summary>The members whose delays of zero do.</summary>
    public readonly List<int> Instants = [];

    /// <summary>The parts of the common causes that do.</summary>
    public readonly List<int> Causes = [];
}
