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

    public Watch[] All { get; }

    /// <summary>For each member, the readings that tell of it.</summary>
    public Watch[][] OfMember { get; }

    public bool ReadsBlocks { get; }

    private Watch WatchOf(int reading, PlantLayout layout)
    {
        Node node = layout.Rules.Model.Readings[reading];
        if (!watches.TryGetValue(reading, out Watch? watch))
            watches[reading] = watch = new(reading, node.Input >= 0 ? layout.MemberOf(node.Input) : null, node.State);
        return watch;
    }
}

/// <summary>One of the model's readings, and its readers.</summary>
/// <param name="Reading">Its place among the model's.</param>
/// <param name="Source">The one member that it tells of, or null for a block.</param>
/// <param name="State">The state whose copies it counts, or <see cref="Node.Performance"/>.</param>
internal sealed record Watch(int Reading, Member? Source, int State)
{
    /// <summary>The states whose rates or conditions read it.</summary>
    public List<(Member Member, int State)> Clocks { get; } = [];

    /// <summary>The members whose delays of zero do.</summary>
    public List<int> Instants { get; } = [];

    /// <summary>The parts of the common causes that do.</summary>
    public List<int> Causes { get; } = [];
}
