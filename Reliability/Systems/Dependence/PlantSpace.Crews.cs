using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

// Who is worked on. A job whose condition is false keeps its place, in the queue or in hand.
internal sealed partial class PlantSpace
{
    private readonly CrewState[] crews;

    // Those that may have work to hand out, and those whose shared speed may have changed.
    private readonly IndexSet unsettledCrews, sharingCrews;

    /// <summary>The places in the layout of the crews whose jobs have changed, since whoever reads it last cleared it.</summary>
    public readonly IndexSet ChangedCrews;

    /// <summary>The members at work, for a crew by its place in the layout.</summary>
    public int Busy(int crew) => Math.Min(crews[crew].Jobs, crews[crew].Layout.Count);

    /// <summary>The jobs beyond that crew's members.</summary>
    public int Waiting(int crew) => crews[crew].Jobs - Busy(crew);

    /// <summary>Some of a job's copies have any spare that they need.</summary>
    private void Supply(Job job, int copies)
    {
        if (job.Crew is null || copies == 0)
            return;
        Add(job, Stage.Arrived, copies);
        Payments.Add(new(PlantLayout.SourceOf(job.Crew), copies));
    }

    /// <returns>Whether anything changed.</returns>
    private bool Dispatch()
    {
        int before = ChangeCount;
        foreach (int place in unsettledCrews.Items)
        {
            CrewState crew = crews[place];
            Admit(crew);
            while (crew.Waiting.Count > 0 && (crew.InHandCount < crew.Layout.Count || GivesWay(crew)))
            {
                Line? queue = crew.Layout.Queue;
                Job next = crew.Layout.Jobs[queue?.First(Values) ?? crew.Waiting.First];
                queue?.RemoveFirst(this);
                Shift(next, Stage.Waiting, Stage.InHand, 1);
            }
        }
        unsettledCrews.Clear();
        return ChangeCount > before;
    }

    // The jobs of one instant join in the order of the file.
    private void Admit(CrewState crew)
    {
        CrewLayout own = crew.Layout;
        for (int rank = crew.Arrived.First; rank >= 0; rank = crew.Arrived.First)
        {
            Job job = own.Jobs[rank];
            int copies = At(job, Stage.Arrived);
            bool hasRoom = own.Policy == CrewPolicy.Shared || crew.Jobs <= own.Count && crew.Waiting.Count == 0;
            Shift(job, Stage.Arrived, hasRoom ? Stage.InHand : Stage.Waiting, copies);
            for (int copy = 0; copy < copies && !hasRoom; copy++)
                own.Queue?.Append(this, rank);
        }
    }

    /// <summary>Puts the last job in hand aside, if one that comes before it in the file is waiting.</summary>
    private bool GivesWay(CrewState crew)
    {
        if (crew.Layout.Policy != CrewPolicy.Preemptive || crew.InHand.Count == 0)
            return false;
        Job first = crew.Layout.Jobs[crew.Waiting.First], last = crew.Layout.Jobs[crew.InHand.Last];
        if (first.Rank >= last.Rank)
            return false;
        Shift(last, Stage.InHand, Stage.Waiting, 1);
        return true;
    }

    private void Shift(Job job, Stage from, Stage to, int copies)
    {
        Add(job, from, -copies);
        Add(job, to, copies);
    }

    private void OnJobChanged(Job job, Stage stage, int before, int now)
    {
        CrewState crew = crews[job.Crew!.Place];
        (stage == Stage.InHand ? crew.InHand : stage == Stage.Waiting ? crew.Waiting : crew.Arrived).Set(job.Rank, now > 0);
        crew.InHandCount += stage == Stage.InHand ? now - before : 0;
        if (job.Crew.Policy == CrewPolicy.Shared && crew.Jobs + Math.Max(0, now - before) > job.Crew.Count)
            sharingCrews.Add(job.Crew.Place);
        crew.Jobs += now - before;
        unsettledCrews.Add(job.Crew.Place);
        ChangedCrews.Add(job.Crew.Place);
    }

    private void RefreshSpeeds()
    {
        foreach (int place in sharingCrews.Items)
        {
            CrewState crew = crews[place];
            for (int rank = crew.InHand.First; rank >= 0; rank = crew.InHand.From(rank + 1))
                Stale.Add(crew.Layout.Jobs[rank].Cohort.Part);
        }
        sharingCrews.Clear();
    }

    /// <summary>
    /// What follows from the variables of a crew's jobs. The sets hold the ranks that have copies at each stage.
    /// </summary>
    private sealed class CrewState(CrewLayout layout)
    {
        public CrewLayout Layout => layout;

        public readonly OrderedSet Arrived = new(layout.Jobs.Count);

        public readonly OrderedSet Waiting = new(layout.Jobs.Count);

        public readonly OrderedSet InHand = new(layout.Jobs.Count);

        public int InHandCount;

        /// <summary>At all three stages.</summary>
        public int Jobs;
    }
}
