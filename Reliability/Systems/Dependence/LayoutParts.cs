namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>How far a copy has come with the spare and the crew that its state calls for.</summary>
internal enum Stage
{
    /// <summary>It waits for its spare.</summary>
    Lacking,

    /// <summary>It has become a job at this instant, and joins the queue when the instant is over.</summary>
    Arrived,

    /// <summary>It waits for its crew.</summary>
    Waiting,

    /// <summary>It is worked on.</summary>
    InHand,

    /// <summary>It needs no crew, and has any spare that it needs. This alone has no variable.</summary>
    Free,
}

internal enum RoleKind
{
    /// <summary>A place in a queue, from which nothing is derived.</summary>
    Queue,

    /// <summary>The state of one copy.</summary>
    State,

    /// <summary>The number of a cohort's copies in one state.</summary>
    Count,

    /// <summary>The number of a job's copies at one stage.</summary>
    Stage,

    /// <summary>The number of a shelf's orders that have yet to arrive.</summary>
    Outstanding,

    /// <summary>One more than the place of the job that placed an order, or zero for no order.</summary>
    Order,
}

/// <summary>What a variable stands for. The index is that of its state, stage, shelf or part.</summary>
internal readonly struct Role(RoleKind kind, int index, Cohort? cohort = null, Job? job = null)
{
    public readonly RoleKind Kind = kind;
    public readonly int Index = index;
    public readonly Cohort? Cohort = cohort;
    public readonly Job? Job = job;

    public void Deconstruct(out RoleKind kind, out int index, out Cohort? cohort, out Job? job) =>
        (kind, index, cohort, job) = (Kind, Index, Cohort, Job);
}

/// <summary>A component within a layout.</summary>
internal sealed class Member(int place, ComponentRules rules, int firstSlot, Cohort[] cohorts)
{
    public int Place => place;

    public ComponentRules Rules => rules;

    public int FirstSlot => firstSlot;

    public Cohort[] Cohorts => cohorts;

    /// <summary>Its place in the model.</summary>
    public readonly int Component = rules.Index;

    public readonly int StateCount = rules.Timed.Length;

    public readonly bool HasInstants = rules.Instants.Length > 0;

    /// <summary>Whether a rate or a condition reads it.</summary>
    public bool IsRead;

    public readonly double[] StateCosts = [.. rules.Component.StateCosts.Concat(new double[rules.Component.StateCount])];
}

/// <summary>Copies of a component that are not told apart: all of them, or one.</summary>
internal sealed class Cohort(int part, Member member, int size, int firstVariable)
{
    public int Part => part;

    public Member Member => member;

    public int Size => size;

    public int FirstVariable => firstVariable;

    /// <summary>For each state, null unless it calls for a crew or a spare. Null if none does.</summary>
    public Job?[]? Jobs;
}

/// <summary>A cohort's copies in a state that calls for a crew or a spare.</summary>
/// <param name="cohort">The cohort.</param>
/// <param name="state">The state.</param>
/// <param name="firstVariable">Those of the stages start here.</param>
/// <param name="crew">Null if it needs none.</param>
/// <param name="rank">Its place among the crew's jobs, which are in the order of the file.</param>
/// <param name="shelf">Null if it needs no spare.</param>
/// <param name="claim">Its place among the shelf's jobs.</param>
internal sealed class Job(Cohort cohort, int state, int firstVariable, CrewLayout? crew, int rank, Shelf? shelf, int claim)
{
    public readonly Cohort Cohort = cohort;
    public readonly int State = state;
    public readonly int FirstVariable = firstVariable;
    public readonly CrewLayout? Crew = crew;
    public readonly int Rank = rank;
    public readonly Shelf? Shelf = shelf;
    public readonly int Claim = claim;
}

/// <summary>A crew within a layout.</summary>
internal sealed class CrewLayout(int place, int index, int count, CrewPolicy policy)
{
    public int Place => place;

    /// <summary>Its place in the model.</summary>
    public int Index => index;

    public int Count => count;

    public CrewPolicy Policy => policy;

    public readonly List<Job> Jobs = [];

    /// <summary>The ranks of the jobs that wait. Null unless the first to come is the first to be served.</summary>
    public Line? Queue;
}

/// <summary>A kind of spare within a layout.</summary>
internal sealed class Shelf(int place, int index, int stock, double? rate)
{
    public int Place => place;

    /// <summary>Its place in the model.</summary>
    public int Index => index;

    public int Stock => stock;

    /// <summary>That at which each order arrives, if the lead time has no memory.</summary>
    public double? Rate => rate;

    public readonly List<Job> Jobs = [];

    /// <summary>The claims of the jobs that lack a spare.</summary>
    public Line Queue = null!;

    public int FirstPart;

    /// <summary>The variable that counts its orders. If each has a variable of its own, those follow.</summary>
    public int Outstanding;

    /// <summary>The orders as they were placed. Null if they have a <see cref="Rate"/>.</summary>
    public Line.Links? Orders;

    public int MostOrders;

    /// <summary>The place of its lead time among the layout's laws.</summary>
    public int Law;
}
