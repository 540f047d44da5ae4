using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>
/// The minimal sets of events that make a function hold while no other event does. They are counted and searched in their
/// diagram, where a module stands for any one of its own sets.
/// </summary>
internal sealed class CutSetFamily
{
    // Counts by order are kept for every node: 160 MB.
    private const long MostCounts = 20_000_000;

    private static readonly ConditionalWeakTable<Diagram, CutSetFamily?> Known = [];

    private readonly Diagram diagram;
    private readonly List<Member> members = [default, default];
    private readonly int root;

    private CutSetFamily(Diagram diagram, Zdd zdd, int[] sets)
    {
        this.diagram = diagram;
        root = diagram.Root >> 1 is > 0 and int node && node < diagram.FirstChoice && (diagram.Root & 1) == 0
            ? Add(new(~(node - 1), Zdd.None, Zdd.EmptySet))
            : Keep(zdd, sets, sets[diagram.Root]);
        Count = CountAll();
        ByOrder = CountByOrder();
    }

    /// <summary>Exact up to 2^53.</summary>
    public double Count { get; }

    /// <summary>The number of sets with no event, with one, and so on. Null if there are too many orders to keep.</summary>
    public readonly double[]? ByOrder;

    public bool IsMonotone => diagram.IsMonotone;

    /// <returns>Null if it is too large.</returns>
    public static CutSetFamily? Of(Diagram diagram, CancellationToken cancellation) => Known.GetValue(diagram, _ =>
    {
        var zdd = new Zdd(diagram, new(cancellation));
        int[] sets = [];
        return DiagramBudget.Try(diagram.Ranks.Max(), () => sets = zdd.MinimalSets()) ? new(diagram, zdd, sets) : null;
    });

    private double CountAll()
    {
        var counts = new double[members.Count];
        counts[Zdd.EmptySet] = 1;
        for (int node = 2; node < counts.Length; node++)
        {
            (int part, int low, int high) = members[node];
            counts[node] = counts[low] + ((part < 0 ? 1 : counts[part]) * counts[high]);
        }
        return counts[root];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[]? CountByOrder()
    {
        int[] least = new int[members.Count], widths = new int[members.Count];
        var starts = new long[members.Count + 1];
        widths[Zdd.EmptySet] = 1;
        starts[2] = 1;
        long work = 0;
        for (int node = 2; node < members.Count; node++)
        {
            (int part, int low, int high) = members[node];
            int from = least[high] + (part < 0 ? 1 : least[part]), partWidth = part < 0 ? 1 : widths[part];
            least[node] = low == Zdd.None ? from : Math.Min(from, least[low]);
            widths[node] = Math.Max(from + widths[high] + partWidth - 1, least[low] + widths[low]) - least[node];
            starts[node + 1] = starts[node] + widths[node];
            work += (long)partWidth * widths[high];
        }
        if (starts[^1] > MostCounts || work > 100 * MostCounts)
            return null;

        var counts = new double[starts[^1]];
        counts[0] = 1;
        for (int node = 2; node < members.Count; node++)
        {
            (int part, int low, int high) = members[node];
            AddTo(node, low, 0, 1);
            for (int i = 0; i < (part < 0 ? 1 : widths[part]); i++)
                AddTo(node, high, part < 0 ? 1 : least[part] + i, part < 0 ? 1 : counts[starts[part] + i]);
        }
        return [.. new double[least[root]], .. counts.AsSpan((int)starts[root], widths[root])];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void AddTo(int node, int other, int moreEvents, double times)
        {
            long to = starts[node] + least[other] + moreEvents - least[node];
            for (int i = 0; i < widths[other]; i++)
                counts[to + i] += times * counts[starts[other] + i];
        }
    }

    /// <summary>The likeliest sets, in order, by a best-first search that meets few others.</summary>
    /// <param name="count">How many to find.</param>
    /// <param name="probabilityOf">That of an event, by its number.</param>
    /// <param name="cancellation">Stops the search.</param>
    public List<List<int>> Likeliest(int count, Func<int, double> probabilityOf, CancellationToken cancellation)
    {
        // The logarithm of an impossible event is finite, so that sets that have one are still ranked by the rest.
        const double LogOfZero = -1e4;
        double[] ofEvents = Array.ConvertAll(diagram.Events, number => Math.Max(LogOfZero, Math.Log(probabilityOf(number))));
        var best = new double[members.Count];
        best[Zdd.None] = double.NegativeInfinity;
        for (int node = 2; node < best.Length; node++)
            best[node] = Math.Max(best[members[node].Low], WithPart(members[node]));

        // A search is some events, and families from each of which one set is still to be taken.
        var found = new List<List<int>>();
        var searches = new PriorityQueue<Search, double>();
        if (root != Zdd.None)
            searches.Enqueue(new(null, new(root, null)), -best[root]);
        while (found.Count < count && searches.TryDequeue(out Search? search, out double cost))
        {
            cancellation.ThrowIfCancellationRequested();
            (Link? events, Link? open) = search;
            while (open is (int node, var rest))
            {
                Member member = members[node];
                Search skipping = new(events, new(member.Low, rest)), taking = member.Part < 0
                    ? new(new(diagram.Events[~member.Part], events), new(member.High, rest))
                    : new(events, new(member.Part, new(member.High, rest)));
                bool takes = WithPart(member) >= best[member.Low];
                if (node != Zdd.EmptySet && member.Low != Zdd.None)
                    searches.Enqueue(takes ? skipping : taking, cost + Math.Abs(WithPart(member) - best[member.Low]));
                (events, open) = node == Zdd.EmptySet ? new(events, rest) : takes ? taking : skipping;
            }
            found.Add([]);
            for (; events is not null; events = events.Next)
                found[^1].Add(events.Item);
        }
        return found;

        double WithPart(Member member) => (member.Part < 0 ? ofEvents[~member.Part] : best[member.Part]) + best[member.High];
    }

    // A module's family was made before any node that has the module as its variable.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Keep(Zdd zdd, int[] sets, int family)
    {
        const int Needed = -1;
        var kept = new int[Math.Max(2, family + 1)];
        kept[family] = Needed;
        for (int node = family; node > Zdd.EmptySet; node--)
        {
            if (kept[node] == Needed)
                kept[zdd[node].Low] = kept[zdd[node].High] = kept[sets[2 * zdd[node].Level]] = Needed;
        }
        kept[Zdd.None] = Zdd.None;
        kept[Zdd.EmptySet] = Zdd.EmptySet;
        for (int node = 2; node <= family; node++)
        {
            if (kept[node] != Needed)
                continue;
            (int variable, int low, int high, _) = zdd[node];
            int part = variable < diagram.FirstChoice ? ~(variable - 1) : kept[sets[2 * variable]];
            kept[node] = Add(new(part, kept[low], kept[high]));
        }
        return kept[family];
    }

    private int Add(Member member)
    {
        members.Add(member);
        return members.Count - 1;
    }

    /// <param name="part">The family of a module, or the complement of an event's place in the diagram.</param>
    /// <param name="low">The sets without the part.</param>
    /// <param name="high">What goes with the part in the others.</param>
    private readonly struct Member(int part, int low, int high)
    {
        public readonly int Part = part;
        public readonly int Low = low;
        public readonly int High = high;

        public void Deconstruct(out int part, out int low, out int high) =>
            (part, low, high) = (Part, Low, High);
    }

    private sealed class Link(int item, Link? next)
    {
        public readonly int Item = item;
        public readonly Link? Next = next;

        public void Deconstruct(out int item, out Link? next) =>
            (item, next) = (Item, Next);
    }

    private sealed class Search(Link? events, Link? open)
    {
        public readonly Link? Events = events;
        public readonly Link? Open = open;

        public void Deconstruct(out Link? events, out Link? open) =>
            (events, open) = (Events, Open);
    }
}
