using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Models.Written;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Components;

/// <summary>Reads a chain's events.</summary>
internal sealed class EventReader(StateReader states, ReadContext context)
{
    public static string[] Keys => ["every", "first", "at", "moves", "cost", "description"];

    public static string[] MoveKeys => ["from", "to", "probability", "cost", "description"];

    public (ChainEvent Event, WrittenEvent Written) Read(Element element)
    {
        Fields fields = element.Fields("an event", Keys);
        if (fields["every"] is null == fields["at"] is null)
            throw element.Location.Error($"an event{context.Owner} needs either 'every' or 'at'.");
        if (fields["every"] is null)
            fields.Forbid("without 'every'", "first");
        double[] times = fields["at"] is Element at ? ReadTimes(at) : [];
        WrittenMove[] moves = fields["moves"] is null && fields["cost"] is not null ? [] : ReadMoves(fields.Required("moves"));
        double? period = context.Number(fields, "every", ParameterRole.Frame)?.Positive();
        var happening = new ChainEvent(period, times, Matrix(moves), element.Location)
        {
            First = context.Number(fields, "first", ParameterRole.Frame)?.NotNegative(),
            Renewals = Renewals(moves),
        };
        return (happening, new(moves) { Cost = context.Cost(fields), Description = fields.Description });
    }

    private double[] ReadTimes(Element at)
    {
        double[] times = Array.ConvertAll(at.Items("'at'"), item =>
        {
            Quantity time = context.Number(item, $"an event's time{context.Owner}", ParameterRole.Frame);
            return time.IsComputed ? ChainEvent.AsDecimal(time.NotNegative()) : time.NotNegative();
        });
        Array.Sort(times);
        return times.Length > 0 && times.Distinct().Count() == times.Length
            ? times
            : throw at.Location.Error($"'at' of an event{context.Owner} must list one or more times, each once.");
    }

    private WrittenMove[] ReadMoves(Element list)
    {
        var leaving = new double[states.Count];
        return Array.ConvertAll(list.Items("'moves'"), item =>
        {
            Fields move = item.Fields("a move", MoveKeys);
            int from = states.Find(move, "from"), to = states.Find(move, "to");
            Quantity share = context.Number(move["probability"] ?? new(1.0), $"a move's probability{context.Owner}");
            double probability = share.Probability();
            if ((leaving[from] += probability) > 1 + SingleChain.SumTolerance)
            {
                throw item.Location.Error(Invariant(
                    $"an event's moves from {states.Quote(from)}{context.Owner} sum to {leaving[from]:G12}, which is above 1."));
            }
            return new WrittenMove(from, to, probability, share.Formula)
            {
                Cost = context.Cost(move),
                Description = move.Description,
            };
        });
    }

    private RateMatrix Matrix(WrittenMove[] moves)
    {
        var builder = new RateMatrixBuilder();
        foreach (WrittenMove move in moves)
            builder.Add(move.From, move.To, move.Probability);
        RateMatrix matrix = builder.Build(states.Count);
        if (matrix.MaxRowSum <= 1)
            return matrix;

        // A row that exceeds 1 by the tolerance would create probability at every occurrence.
        for (int row = 0; row < matrix.StateCount; row++)
        {
            for (int k = matrix.RowStarts[row]; k < matrix.RowStarts[row + 1]; k++)
                matrix.Values[k] /= Math.Max(1, matrix.RowSums[row]);
        }
        return new(matrix.RowStarts, matrix.Columns, matrix.Values);
    }

    private double[]? Renewals(WrittenMove[] moves)
    {
        double[]? renewals = null;
        foreach (WrittenMove move in moves)
        {
            if (move.From != move.To || move.Probability == 0)
                continue;
            renewals ??= new double[states.Count];
            renewals[move.From] = Math.Min(1, renewals[move.From] + move.Probability);
        }
        return renewals;
    }
}
