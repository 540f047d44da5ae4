using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Formats.Properties;

namespace MssPinn.Reliability.Properties;

/// <summary>Works out each property after those that it names, wherever they stand, so that no chain of names recurses.</summary>
internal sealed class PropertyAnswers
{
    private readonly List<PropertySyntax> properties;
    private readonly PropertyFormula formula;
    private readonly Dictionary<string, int> places;
    private readonly Answer?[] answers;

    public PropertyAnswers(
        List<PropertySyntax> properties, PropertyScope scope, Func<Query, SourceLocation, Func<Answer>> planner)
    {
        this.properties = properties;
        places = properties.Index().Where(each => each.Item.Name is not null).ToDictionary(p => p.Item.Name!, p => p.Index);
        formula = new(scope, planner, places.ContainsKey, ValueOf);
        answers = new Answer?[properties.Count];
    }

    /// <summary>Whether the operators are simulated, so that a range is a confidence interval and no bound.</summary>
    public bool AreEstimates { get; init; }

    public static PropertyResult Refused(PropertySyntax property, ModelException refusal) => new(property.Name, property.Text)
    {
        Outcome = PropertyOutcome.Refused,
        MarkedRefusal = (refusal.Line is null ? property.Formula.Location.Prefix : "") + refusal.MarkedMessage,
    };

    public PropertyResult[] WorkOut(CancellationToken cancellation)
    {
        List<Func<Answer>> planned = properties.ConvertAll(property =>
        {
            cancellation.ThrowIfCancellationRequested();
            return formula.Plan(property);
        });
        var results = new PropertyResult?[properties.Count];
        foreach (int index in InOrderOfNeed())
        {
            cancellation.ThrowIfCancellationRequested();
            results[index] = ResultOf(index, planned[index]);
        }
        return [.. results.Zip(properties, (result, property) => result
            ?? Refused(property, new("this property is circular: it names itself, or one that leads to such a circle.")))];
    }

    /// <summary>As near to the order of the file as the names allow. Those that wait on a circle are left out.</summary>
    private IEnumerable<int> InOrderOfNeed()
    {
        var ready = new PriorityQueue<int, int>();
        int[][] needs = [.. properties.Select(property => formula.References(property.Formula).Select(n => places[n]).ToArray())];
        ILookup<int, int> users = needs.SelectMany((own, user) => own.Select(needed => (needed, user)))
            .ToLookup(pair => pair.needed, pair => pair.user);
        int[] waits = Array.ConvertAll(needs, own => own.Length);
        ready.EnqueueRange(Enumerable.Range(0, waits.Length).Where(index => waits[index] == 0).Select(index => (index, index)));
        while (ready.TryDequeue(out int next, out _))
        {
            yield return next;
            foreach (int user in users[next])
            {
                if (--waits[user] == 0)
                    ready.Enqueue(user, user);
            }
        }
    }

    private Answer ValueOf(Token name) => answers[places[name.Text]]
        ?? throw name.Location.Error($"it needs the property {Names.Quote(name.Text)}, which is refused.");

    private PropertyResult ResultOf(int index, Func<Answer> planned)
    {
        PropertySyntax property = properties[index];
        try
        {
            Answer answer = planned();
            answers[index] = answer;
            bool hasNumber = !double.IsNaN(answer.Value);
            return new(property.Name, property.Text)
            {
                Outcome = answer.Verdict switch
                {
                    null => PropertyOutcome.Number,
                    { Low: 1 } => PropertyOutcome.True,
                    { High: 0 } => PropertyOutcome.False,
                    _ => PropertyOutcome.Undecided,
                },
                Value = hasNumber ? answer.Value : null,
                Error = hasNumber ? answer.Error : null,
                Interval = AreEstimates && hasNumber && answer.Error > 0 ? new(answer.Range.Low, answer.Range.High) : null,
            };
        }
        catch (ModelException refusal)
        {
            return Refused(property, refusal);
        }
    }
}
