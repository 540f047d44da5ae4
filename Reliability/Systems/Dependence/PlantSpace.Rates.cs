using System.Runtime.InteropServices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.StateSpaces;
using static System.FormattableString;

namespace MssPinn.Reliability.Systems.Dependence;

// Rates and conditions in the present state.
internal sealed partial class PlantSpace
{
    private const int MostNamedComponents = 8;

    // A rate that varies with time becomes a multiple of a term. That is worked out once for each set of its readings.
    private readonly Dictionary<StateRate, Dictionary<double[], (int Term, double Weight)>> placed = [];
    private readonly Dictionary<RatePiece[], (int Term, double Multiple)> termsByShape = new(new SameItems<RatePiece>());

    private bool Holds(Rule rule, Member member)
    {
        double value = rule.When?.At(0, readings) ?? 1;
        return !double.IsNaN(value) ? value != 0 : throw rule.Location.Error(
            $"the 'when' of {rule.Description} is not a number in the state {Describe(member, member.Rules.Readings)}.");
    }

    /// <summary>Adds a move at a multiple of a rate, beside any others of its varying term among those from a place on.</summary>
    private void AddRate(List<Move> moves, int first, int id, double multiple, StateRate rate, Member? owner)
    {
        (int term, double weight) = !double.IsNaN(rate.Constant) ? (0, rate.Constant)
            : rate.Timeless is Expression formula ? (0, Checked(formula.At(0, readings), rate, owner))
            : Placed(rate, owner);
        if (!(weight > 0))
            return;
        int end = term == 0 ? first : moves.Count;
        while (end > first && moves[end - 1].Term != term)
            end--;
        moves.Insert(end > first ? end : moves.Count, new Move(id, multiple * weight, term));
    }

    private double Checked(double value, StateRate rate, Member? owner) => value is >= 0 and < double.PositiveInfinity
        ? value
        : throw rate.Rate.Invalid(value, $" in the state {Describe(owner, rate.Readings)}");

    private (int Term, double Weight) Placed(StateRate rate, Member? owner)
    {
        var known = CollectionsMarshal.GetValueRefOrAddDefault(placed, rate, out _) ??= new(new SameItems<double>());
        double[] key = rate.Readings.Length == 0 ? [] : Array.ConvertAll(rate.Readings, reading => readings[reading]);
        if (!known.TryGetValue(key, out (int Term, double Weight) place))
            known[key] = place = Place(rate, owner);
        return place;
    }

    private (int Term, double Weight) Place(StateRate rate, Member? owner)
    {
        RatePiece[] pieces = rate.Given(readings), shape = pieces;
        foreach (RatePiece piece in pieces)
            Checked(piece.Formula is Number number ? number.Value : 0, rate, owner);
        if (Array.TrueForAll(pieces, piece => piece.Formula is Number && piece.Formula == pieces[0].Formula))
            return (0, pieces[0].Formula.At(0));
        double multiple = 1;
        if (pieces is [var only])
        {
            (multiple, Expression formula) = Multiples.Factor(only.Formula);
            shape = [only with { Formula = formula }];
        }

        // Listed copies are simulated by many threads, whose sums must not depend on which multiple each met first.
        if (!termsByShape.TryGetValue(shape, out (int Term, double Multiple) known))
        {
            string where = rate.Readings.Length == 0 ? "" : $", in the state {Describe(owner, rate.Readings)},";
            termsByShape[shape] = known = (Rates.Count, countsCopies ? multiple : 1);
            Rates.Add(new(countsCopies ? pieces : shape, rate.Rate.Description + where, rate.Rate.Location));
        }
        return (known.Term, multiple / known.Multiple);
    }

    /// <summary>The present state of a member and of what some readings tell of, for an error.</summary>
    private string Describe(Member? owner, int[] read)
    {
        IEnumerable<Member> sources = read.SelectMany(reading => layout.Rules.Sources[reading]).Select(layout.MemberOf);
        List<Member> named = [.. (owner is null ? sources : sources.Prepend(owner)).Distinct()];
        string rest = named.Count > MostNamedComponents ? "; and so on" : "";
        return $"({string.Join("; ", named.Take(MostNamedComponents).Select(Describe))}{rest})";
    }

    private string Describe(Member member)
    {
        IEnumerable<string> held = CountsOf(member).ToArray().Index().Where(each => each.Item > 0).Select(each =>
            (member.Rules.Component.Count > 1 ? Invariant($"{each.Item} ") : "") + member.Rules.Component.StateNames[each.Index]);
        return $"{member.Rules.Component.Name}: {string.Join(", ", held)}";
    }
}
