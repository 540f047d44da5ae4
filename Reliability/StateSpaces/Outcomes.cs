namespace MssPinn.Reliability.StateSpaces;

/// <summary>
/// Goes through every outcome of a random step by having the step made again and again. Each time it repeats its answers up to
/// the last question that has another, as an odometer turns.
/// </summary>
internal sealed class Outcomes : IChance
{
    private readonly List<Question> questions = [];
    private int asked;

    /// <summary>That of the answers so far.</summary>
    public double Probability { get; private set; } = 1;

    /// <summary>How many outcomes there are, if every one raises the same questions as this one.</summary>
    public double Ways => questions.Aggregate(1.0, (ways, question) => ways * question.Ways);

    /// <summary>Whether the step has been random so far.</summary>
    public bool WasAsked => asked > 0;

    public void Reset()
    {
        questions.Clear();
        Rewind();
    }

    /// <returns>False if the outcome that has just been made was the last.</returns>
    public bool MoveNext()
    {
        while (questions.Count > 0 && !questions[^1].MoveNext())
            questions.RemoveAt(questions.Count - 1);
        Rewind();
        return questions.Count > 0;
    }

    public int Pick(ReadOnlySpan<double> probabilities)
    {
        if (asked == questions.Count)
            questions.Add(new(probabilities.Length, null));
        int outcome = questions[asked++].Answer;
        Probability *= probabilities[outcome];
        return outcome;
    }

    public void Share(int copies, ReadOnlySpan<double> probabilities, Span<int> shares)
    {
        if (probabilities.Length == 1)
        {
            shares[0] = copies;
            return;
        }
        if (asked == questions.Count)
        {
            var all = Compositions.All(copies, probabilities.Length).GetEnumerator();
            all.MoveNext();
            questions.Add(new(Compositions.Count(copies, probabilities.Length), all));
        }
        (int[] answer, double log) = questions[asked++].Shares!.Current;
        for (int outcome = 0; outcome < answer.Length; outcome++)
            log += answer[outcome] == 0 ? 0 : answer[outcome] * Math.Log(probabilities[outcome]);
        answer.CopyTo(shares);
        Probability *= Math.Exp(log);
    }

    private void Rewind()
    {
        asked = 0;
        Probability = 1;
    }

    private sealed class Question(double ways, IEnumerator<(int[] Shares, double LogWays)>? shares)
    {
        public readonly double Ways = ways;
        public readonly IEnumerator<(int[] Shares, double LogWays)>? Shares = shares;

        public int Answer { get; private set; }

        public bool MoveNext() => Shares?.MoveNext() ?? ++Answer < Ways;
    }
}
