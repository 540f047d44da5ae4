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
internal readonly record struct Role(RoleKind Kind, int Index, Cohort? Cohort = null, Job? Job = null);

/// <summary>A component within a layout.</summary>
internal sealed class Member(int place, ComponentRules rules, int firstSlot, Cohort[] cohorts)
{
    public int Place => place;

    public ComponentRules Rules => rules;

    public int FirstSlot => firstSlot;

    public Cohort[] Cohorts => cohorts;

    /// <summary>Its place in the model.</summary>
    public int Component { get; } = rules.Index;

    public int StateCount { get; } = rules.Timed.Length;

    public bool HasInstants { get; } = rules.Instants.Length > 0;

    /// <summary>Whether a rate or a condition reads it.</summary>
    public bool IsRead { get; set; }

    public double[] StateCosts { get; } = [.. rules.Component.StateCosts.Concat(new double[rules.Component.StateCount])];
}

/// <summary>Copies of a component that are not told apart: all of them, or one.</summary>
internal sealed class Cohort(int part, Member member, int size, int firstVariable)
{
    public int Part => part;

    public Member Member => member;

    public int Size => size;

    public int FirstVariable => firstVariable;

    /// <summary>For each state, null unless it calls for a crew or a spare. Null if none does.</summary>
    public Job?[]? Jobs { get; set; }
}

/// <summary>A cohort's copies in a state that calls for a crew or a spare.</summary>
/// <param name="Cohort">The cohort.</param>
/// <param name="State">The state.</param>
/// <param name="FirstVariable">Those of the stages start here.</param>
/// <param name="Crew">Null if it needs none.</param>
/// <param name="Rank">Its place among the crew's jobs, which are in the order of the file.</param>
/// <param name="Shelf">Null if it needs no spare.</param>
/// <param name="Claim">Its place among the shelf's jobs.</param>
internal sealed record Job(Cohort Cohort, int State, int FirstVariable, CrewLayout? Crew, int Rank, Shelf? Shelf, int Claim);

/// <summary>A crew within a layout.</summary>
internal sealed class CrewLayout(int place, int index, int count, CrewPolicy policy)
{
    public int Place => place;

    /// <summary>Its place in the model.</summary>
    public int Index => index;

    public int Count => count;

    public CrewPolicy Policy => policy;

    public List<Job> Jobs { get; } = [];

    /// <summary>The ranks of the jobs that wait. Null unless the first to come is the first to be served.</summary>
    public Line? Queue { get; set; }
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

    public List<Job> Jobs { get; } = [];

    /// <summary>The claims of the jobs that lack a spare.</summary>
    public Line Queue { get; set; } = null!;

    public int FirstPart { get; set; }

    /// <summary>The variable that counts its orders. If each has a variable of its own, those follow.</summary>
    public int Outstanding { get; set; }

    /// <summary>The orders as they were placed. Null if they have a <see cref="Rate"/>.</summary>
    public Line.Links? Orders { get; set; }

    public int MostOrders { get; set; }

    /// <summary>The place of its lead time among the layout's laws.</summary>
    public int Law { get; set; }
}
