using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>
/// What a plant with dependence does: the one definition of conditions, delays of zero, crews, spares, common causes and events.
/// The explorer has it count like copies, and the simulator has it list them.
/// </summary>
/// <remarks>This part has the copies and their transitions.</remarks>
internal sealed partial class PlantSpace : StateSpace
{
    private readonly PlantLayout layout;
    private readonly Cohort[] cohorts;
    private readonly TimedRule[] timed;
    private readonly int[] firstTimed;
    private readonly bool countsCopies;

    /// <param name="layout">Its variables and parts.</param>
    /// <param name="epochs">For each set of events that fall together, the events, in the order of the file.</param>
    public PlantSpace(PlantLayout layout, IReadOnlyList<(int Component, int Event)[]> epochs)
        : base(layout.Variables, layout.PartCount)
    {
        this.layout = layout;
        this.epochs = epochs;
        cohorts = layout.Cohorts;
        countsCopies = layout.CountsCopies;
        roles = layout.Roles;
        timed = layout.Timed;
        firstTimed = layout.FirstTimed;
        Laws.AddRange(layout.Laws);
        counts = new int[layout.SlotCount];
        scratch = new int[layout.Members.Max(member => member.StateCount)];
        readings = new double[layout.Rules.Model.Readings.Count];
        unread = new(layout.Members.Length);
        unseen = new(layout.Members.Length);
        mayAct = new(layout.Members.Length);
        crews = [.. layout.Crews.Select(crew => new CrewState(crew))];
        unsettledCrews = new(crews.Length);
        sharingCrews = new(crews.Length);
        ChangedCrews = new(crews.Length);
        ChangedShelves = new(layout.Shelves.Count);
        freeOrders = [.. layout.Shelves.Select(AllFree)];
        BranchesInZeroTime = layout.Members.Any(member => member.Rules.Instants.Any(rule => IsRandom(member, rule)));
        foreach (Member member in layout.Members)
        {
            Tally(member, 0, countsCopies ? 0 : member.Cohorts.Length);
            mayAct.Set(member.Place, member.Rules.Instants.Length > 0);
        }
        foreach (Watch watch in layout.Readers.All)
            readings[watch.Reading] = Read(watch);
    }

    public PlantLayout Layout => layout;

    public override void Start(IChance chance)
    {
        for (int variable = 0; variable < Values.Length; variable++)
            Set(variable, 0);
        foreach (Member member in layout.Members)
        {
            int[]? given = member.Rules.Component.InitialCounts;
            if (given is not null)
                StartAsGiven(member, given);
            foreach (Cohort cohort in given is null ? member.Cohorts : [])
                StartAtRandom(cohort, chance);
        }
    }

    public override double InitialAge(int part) => part < cohorts.Length ? cohorts[part].Member.Rules.Component.InitialAge : 0;

    public override void ListMoves(int part, List<Move> moves)
    {
        Refresh();
        if (part >= cohorts.Length)
        {
            if (part < cohorts.Length + layout.Causes.Length)
                AddRate(moves, moves.Count, 0, 1, layout.Causes[part - cohorts.Length].Rate, null);
            else
                ListOrder(part, moves);
            return;
        }
        Cohort cohort = cohorts[part];
        if (!countsCopies)
            ListMoves(cohort, Values[part], 1, moves);
        for (int state = 0; countsCopies && state < cohort.Member.StateCount; state++)
        {
            if (Values[cohort.FirstVariable + state] is > 0 and int copies)
                ListMoves(cohort, state, copies, moves);
        }
    }

    public override void Take(int part, int move, IChance chance)
    {
        Refresh();
        Stale.Add(part);
        if (part < cohorts.Length)
            Take(cohorts[part], timed[move], chance);
        else if (part < cohorts.Length + layout.Causes.Length)
            Strike(layout.Causes[part - cohorts.Length].Shocks, chance);
        else
            Deliver(part);
    }

    private void StartAsGiven(Member member, int[] given)
    {
        for (int state = 0, copy = 0; state < given.Length; state++)
        {
            if (countsCopies && given[state] > 0)
                Enter(member.Cohorts[0], state, given[state]);
            for (int k = 0; k < given[state] && !countsCopies; k++)
                Enter(member.Cohorts[copy++], state, 1);
        }
    }

    private void StartAtRandom(Cohort cohort, IChance chance)
    {
        Branches start = cohort.Member.Rules.Start;
        if (cohort.Size == 1)
        {
            Enter(cohort, start.Pick(chance), 1);
            return;
        }
        var shares = new int[start.States.Length];
        chance.Share(cohort.Size, start.Probabilities, shares);
        for (int k = 0; k < shares.Length; k++)
            Enter(cohort, start.States[k], shares[k]);
    }

    private void ListMoves(Cohort cohort, int state, int copies, List<Move> moves)
    {
        Job? job = cohort.Jobs?[state];
        int first = moves.Count;
        int slot = cohort.Member.FirstSlot + state;
        for (int id = firstTimed[slot]; id < firstTimed[slot + 1]; id++)
        {
            ref readonly TimedRule rule = ref timed[id];
            double speed = job is null ? copies
                : rule.HasCrew ? At(job, Stage.InHand) * SpeedOf(job.Crew!)
                : rule.HasSpare ? copies - At(job, Stage.Lacking)
                : copies;
            if (speed > 0 && rule.HasCondition && !Holds(rule.Rule, cohort.Member))
                speed = 0;
            if (rule.Law >= 0)
                moves.Add(new Move(id, speed, Delay: rule.Law));
            else if (speed > 0 && rule.Constant > 0)
                moves.Add(new Move(id, speed * rule.Constant));
            else if (speed > 0)
                AddRate(moves, first, id, speed, rule.Rule.Rate!, cohort.Member);
        }
    }

    private double SpeedOf(CrewLayout crew) => crew.Policy == CrewPolicy.Shared && crews[crew.Place].Jobs > crew.Count
        ? (double)crew.Count / crews[crew.Place].Jobs
        : 1;

    private int CopiesIn(Cohort cohort, int state) =>
        countsCopies ? Values[cohort.FirstVariable + state] : Values[cohort.FirstVariable] == state ? 1 : 0;

    /// <summary>How many of a job's copies have the crew or the spare that a rule needs.</summary>
    private int Able(Job job, Rule rule, int copies) =>
        rule.Crew >= 0 ? At(job, Stage.InHand) : rule.Spare >= 0 ? copies - At(job, Stage.Lacking) : copies;

    private void Take(Cohort cohort, in TimedRule rule, IChance chance)
    {
        if (rule.HasCost)
            Payments.Add(new(cohort.Member.Component, rule.Rule.Cost));
        int to = rule.To >= 0 ? rule.To : rule.Rule.To.Pick(chance);
        if (to == rule.From && !rule.Rule.Renews)
            return;
        Stage stage = cohort.Jobs?[rule.From] is not Job job ? Stage.Free
            : rule.HasCrew ? Stage.InHand
            : StageOfOne(job, rule.Rule, chance);
        Leave(cohort, rule.From, stage, 1, chance);
        Enter(cohort, to, 1);
        Restart(cohort.Part);
    }

    /// <summary>The stage of the copy that makes a move with no crew, which is any of those that are able to.</summary>
    private Stage StageOfOne(Job job, Rule rule, IChance chance)
    {
        Span<double> shares = stackalloc double[(int)Stage.Free + 1];
        Span<int> stages = stackalloc int[shares.Length];
        int found = 0, able = Able(job, rule, CopiesIn(job.Cohort, job.State));
        for (Stage stage = rule.Spare >= 0 ? Stage.Arrived : Stage.Lacking; stage <= Stage.Free; stage++)
        {
            shares[found] = (double)CopiesAt(job, stage) / able;
            stages[found] = (int)stage;
            found += shares[found] > 0 ? 1 : 0;
        }
        return (Stage)stages[found == 1 ? 0 : chance.Pick(shares[..found])];
    }

    private void Leave(Cohort cohort, int state, Stage stage, int copies, IChance chance)
    {
        if (countsCopies)
            Add(cohort.FirstVariable + state, -copies);
        if (stage == Stage.Free)
            return;
        Job job = cohort.Jobs![state]!;
        Add(job, stage, -copies);
        if (stage == Stage.Lacking)
            Cancel(job, copies, chance);
        else if (stage == Stage.Waiting)
            job.Crew!.Queue?.Remove(this, job.Rank, copies, chance);
    }

    private void Enter(Cohort cohort, int state, int copies)
    {
        if (countsCopies)
            Add(cohort.FirstVariable + state, copies);
        else
            Set(cohort.FirstVariable, state);
        if (cohort.Jobs?[state] is Job job)
            Supply(job, job.Shelf is null ? copies : Order(job, copies));
    }

    private int At(Job job, Stage stage) => Values[job.FirstVariable + (int)stage];

    private int CopiesAt(Job job, Stage stage) => stage != Stage.Free ? At(job, stage)
        : job.Crew is null ? CopiesIn(job.Cohort, job.State) - At(job, Stage.Lacking)
        : 0;

    private void Add(Job job, Stage stage, int copies) => Add(job.FirstVariable + (int)stage, copies);

    private void Add(int variable, int amount) => Set(variable, Values[variable] + amount);
}
