namespace MssPinn.Reliability.Measures.Context;

/// <summary>What a solve has to tell its user: the notes so far, and how it is ending.</summary>
internal sealed class SolveLog(IEnumerable<string> firstNotes)
{
    public readonly List<string> Notes = [.. firstNotes];

    public SolveStatus Status { get; private set; } = SolveStatus.Converged;

    public void Note(string note)
    {
        if (!Notes.Contains(note))
            Notes.Add(note);
    }

    /// <summary>Records how a part of the work ended. The solve as a whole is as good as its worst part.</summary>
    public void Record(SolveStatus status)
    {
        if (Status != SolveStatus.NotConverged && status != SolveStatus.Converged)
            Status = status;
    }
}
