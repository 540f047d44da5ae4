using MssPinn.Reliability.Formats.Building;
using MssPinn.Reliability.Formats.Json.Elements;

namespace MssPinn.Reliability;

public abstract partial class ChainBuilder<TSelf>
{
    private ModelPart LastEvent => events.Count > 0 ? events[^1] : throw new InvalidOperationException("Add an event first.");

    /// <summary>Adds an event that repeats, such as a proof test. What its moves leave of 1 stays where it is.</summary>
    public TSelf EventEvery(double period, params IEnumerable<(string From, string To, double Probability)> moves) =>
        EventEvery((ModelNumber)period, Numbers(moves));

    /// <inheritdoc cref="EventEvery(double, IEnumerable{ValueTuple{string, string, double}})"/>
    public TSelf EventEvery(ModelNumber period, params IEnumerable<(string From, string To, ModelNumber Probability)> moves) =>
        AddEvent("every", period.Written, moves);

    /// <summary>Adds an event at set times, such as an overhaul. What its moves leave of 1 stays where it is.</summary>
    public TSelf EventAt(IEnumerable<double> times, params IEnumerable<(string From, string To, double Probability)> moves) =>
        EventAt(times.Select(ModelNumber.FromDouble), Numbers(moves));

    /// <inheritdoc cref="EventAt(IEnumerable{double}, IEnumerable{ValueTuple{string, string, double}})"/>
    public TSelf EventAt(
        IEnumerable<ModelNumber> times, params IEnumerable<(string From, string To, ModelNumber Probability)> moves) =>
        AddEvent("at", times.Select(time => new Element(time.Written)).ToArray(), moves);

    /// <summary>Sets when the latest event, which repeats, first happens. By default that is one period in.</summary>
    /// <exception cref="InvalidOperationException">There is no event.</exception>
    public TSelf First(ModelNumber time)
    {
        LastEvent["first"] = time.Written;
        return (TSelf)this;
    }

    /// <summary>Adds a move to the latest event, so that <see cref="DescribeLast"/> can speak of that move alone.</summary>
    /// <exception cref="InvalidOperationException">There is no event.</exception>
    public TSelf Move(string from, string to, ModelNumber probability) =>
        Add((List<ModelPart>)LastEvent["moves"]!, MovePart((from, to, probability)));

    private static IEnumerable<(string, string, ModelNumber)> Numbers(IEnumerable<(string From, string To, double P)> moves) =>
        moves.Select(move => (move.From, move.To, (ModelNumber)move.P));

    private static ModelPart MovePart((string From, string To, ModelNumber Probability) move) =>
        new(("from", move.From), ("to", move.To), ("probability", move.Probability.Written));

    private TSelf AddEvent(string key, object when, IEnumerable<(string, string, ModelNumber)> moves) =>
        Add(events, new((key, when), ("moves", moves.Select(MovePart).ToList())));
}
