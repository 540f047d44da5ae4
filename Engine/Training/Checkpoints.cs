namespace MssPinn.Engine.Training;

/// <summary>Where a run carries on from, and where it saves its state on the way.</summary>
internal sealed class Checkpoints
{
    /// <summary>The state of an earlier run of the same tape and options.</summary>
    public TrainingState? Resume { get; init; }

    /// <summary>Asked at each progress report, with the iteration. Reading the state costs a transfer from the device.</summary>
    public Func<int, bool> IsDue { get; init; } = _ => true;

    /// <summary>Given the state whenever one is due. The state at the end, or at cancellation, is in the result.</summary>
    public Action<TrainingState>? Save { get; init; }
}
