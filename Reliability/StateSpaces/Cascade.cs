namespace MssPinn.Reliability.StateSpaces;

/// <summary>
/// Removes the states in which no time passes, where the steps through them are random. It follows all branches together, and
/// joins those that meet, so that ten starts which may each fail make dozens of cases and not a thousand.
/// </summary>
internal sealed class Cascade(StateSpace space)
{
    // A retry comes back to the same state ever less likely. What is left at this share of its first chance is below rounding.
    private const double Negligible = 1e-20;

    private static readonly SameItems<int> Same = new();

    private readonly Outcomes outcomes = new();
    private readonly SortedList<int, int> origins = [];

    /// <summary>Takes the space to each state in which its present one may settle, and gives the probability of that.</summary>
    /// <remarks>The space's payments are then the mean of those on the ways there, with those made before.</remarks>
    /// <exception cref="ModelException">It may never settle.</exception>
    public IEnumerable<double> Settled()
    {
        Dictionary<int[], Mass> settled = new(Same), pending = new(Same);
        var firstChances = new Dictionary<int[], double>(Same);
        Gather(pending, new Mass { Probability = 1 }, 1);
        for (long round = 0; pending.Count > 0; round++)
        {
            space.CheckSteps(round);
            Dictionary<int[], Mass> next = new(Same);
            foreach ((int[] state, Mass mass) in pending)
            {
                if (firstChances.TryAdd(state, mass.Probability) || mass.Probability > Negligible * firstChances[state])
                    Branch(state, mass, next, settled);
            }
            pending = next;
        }
        foreach ((int[] state, Mass mass) in settled)
        {
            Restore(state);
            space.Payments.AddRange(mass.Paid.Select(paid => new Payment(paid.Key, paid.Value / mass.Probability)));
            yield return mass.Probability;
        }
    }

    // Steps on until one is random, or none is left.
    private void Branch(int[] state, Mass mass, Dictionary<int[], Mass> next, Dictionary<int[], Mass> settled)
    {
        outcomes.Reset();
        do
        {
            Restore(state);
            bool hasStepped;
            for (long steps = 1; (hasStepped = space.Step(outcomes)) && !outcomes.WasAsked; steps++)
                space.CheckSteps(steps);
            Gather(hasStepped ? next : settled, mass, outcomes.Probability);
        }
        while (outcomes.MoveNext());
    }

    private void Gather(Dictionary<int[], Mass> states, Mass before, double chance)
    {
        if (!(before.Probability * chance > 0))
            return;
        int[] state = Differences();
        if (!states.TryGetValue(state, out Mass? mass))
            states[state] = mass = new();
        mass.Probability += before.Probability * chance;
        foreach ((int source, double amount) in before.Paid)
            mass.Paid[source] = mass.Paid.GetValueOrDefault(source) + (chance * amount);
        foreach ((int source, double amount) in space.Payments)
            mass.Paid[source] = mass.Paid.GetValueOrDefault(source) + (before.Probability * chance * amount);
    }

    // Pairs of a variable and its value, for those that differ from the state last committed.
    private int[] Differences()
    {
        origins.Clear();
        foreach (Change change in space.Changes)
            origins.TryAdd(change.Variable, change.Before);
        var pairs = new List<int>(2 * origins.Count);
        foreach ((int variable, int before) in origins)
        {
            if (space.Values[variable] != before)
                pairs.AddRange(variable, space.Values[variable]);
        }
        return [.. pairs];
    }

    private void Restore(int[] differences)
    {
        space.Undo();
        for (int k = 0; k < differences.Length; k += 2)
            space.Set(differences[k], differences[k + 1]);
    }

    private sealed class Mass
    {
        public double Probability;

        /// <summary>For each source, the sum over the ways here of their probabilities times what they paid.</summary>
        public readonly Dictionary<int, double> Paid = [];
    }
}
