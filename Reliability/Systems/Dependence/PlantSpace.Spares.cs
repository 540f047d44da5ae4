using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

// One spare is ordered for each that is called for. So the shelf is short by the orders outstanding, and beyond the stock each
// of them means a copy that waits.
internal sealed partial class PlantSpace
{
    // For each shelf whose orders are parts of their own, those that are not in use.
    private readonly OrderedSet[] freeOrders;

    /// <summary>The places in the layout of the shelves that have changed, since whoever reads it last cleared it.</summary>
    public readonly IndexSet ChangedShelves;

    /// <summary>The copies without their spare, for a shelf by its place in the layout.</summary>
    public int WaitingForSpare(int shelf) => Math.Max(0, Values[layout.Shelves[shelf].Outstanding] - layout.Shelves[shelf].Stock);

    private static OrderedSet AllFree(Shelf shelf)
    {
        var free = new OrderedSet(shelf.MostOrders);
        for (int order = 0; order < shelf.MostOrders; order++)
            free.Set(order, true);
        return free;
    }

    private static int PlacerOf(Shelf shelf, int order) => shelf.Outstanding + 1 + order;

    private Shelf ShelfOf(int part) => layout.ShelfOfOrder[part - cohorts.Length - layout.Causes.Length];

    private void ListOrder(int part, List<Move> moves)
    {
        Shelf shelf = ShelfOf(part);
        if (shelf.Rate is double rate && Values[shelf.Outstanding] > 0)
            moves.Add(new Move(0, Values[shelf.Outstanding] * rate));
        else if (shelf.Rate is null && Values[PlacerOf(shelf, part - shelf.FirstPart)] > 0)
            moves.Add(new Move(0, 1, Delay: shelf.Law));
    }

    /// <returns>How many of the copies find one on the shelf.</returns>
    private int Order(Job job, int copies)
    {
        Shelf shelf = job.Shelf!;
        int served = Math.Clamp(shelf.Stock - Values[shelf.Outstanding], 0, copies);
        Add(shelf.Outstanding, copies);
        Payments.Add(new(layout.SourceOf(shelf), copies));
        Add(job, Stage.Lacking, copies - served);
        for (int copy = served; copy < copies; copy++)
            shelf.Queue.Append(this, job.Claim);
        if (shelf.Orders is not null && copies > 0)
        {
            int order = freeOrders[shelf.Place].First;
            Set(PlacerOf(shelf, order), job.Claim + 1);
            shelf.Orders.Append(this, order);
            Restart(shelf.FirstPart + order);
        }
        return served;
    }

    private void Deliver(int part)
    {
        Shelf shelf = ShelfOf(part);
        if (WaitingForSpare(shelf.Place) > 0)
        {
            Job job = shelf.Jobs[shelf.Queue.First(Values)];
            shelf.Queue.RemoveFirst(this);
            Add(job, Stage.Lacking, -1);
            Supply(job, 1);
        }
        Add(shelf.Outstanding, -1);
        if (shelf.Orders is not null)
            Close(shelf, part - shelf.FirstPart);
    }

    // A copy's own order may have come early and gone to one that had waited longer. The latest is then cancelled in its place.
    private void Cancel(Job job, int copies, IChance chance)
    {
        Shelf shelf = job.Shelf!;
        shelf.Queue.Remove(this, job.Claim, copies, chance);
        Add(shelf.Outstanding, -copies);
        if (shelf.Orders is not Line.Links orders)
            return;
        int latest = orders.Before(Values, -1), own = latest;
        while (own >= 0 && Values[PlacerOf(shelf, own)] != job.Claim + 1)
            own = orders.Before(Values, own);
        Close(shelf, own >= 0 ? own : latest);
    }

    private void Close(Shelf shelf, int order)
    {
        Set(PlacerOf(shelf, order), 0);
        shelf.Orders!.Remove(this, order);
    }

    private void OnOrderChanged(int part, bool isOpen)
    {
        Shelf shelf = ShelfOf(part);
        freeOrders[shelf.Place].Set(part - shelf.FirstPart, !isOpen);
        Stale.Add(part);
    }
}
