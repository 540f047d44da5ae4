using MssPinn.Reliability.Storage;

namespace MssPinn.Reliability;

public sealed partial class Solution
{
    /// <summary>Reads a solution that <see cref="Save"/> wrote. It gives the same numbers, and needs no other file.</summary>
    /// <param name="path">The saved file.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="ModelException">The file cannot be read, is truncated or altered, or is of a newer version.</exception>
    public static Solution Load(string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return SavedSolution.Read(SavedFile.Open(path), cancellationToken).Restore(null, null, cancellationToken);
    }

    /// <summary>Writes the model, the networks and their bound to one file, which is either complete or left as it was.</summary>
    /// <param name="path">The file to write or replace.</param>
    /// <exception cref="InvalidOperationException">The method is a classical one, which has no network.</exception>
    /// <exception cref="ModelException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        SavedSolution.Write(path, this);
    }

    /// <summary>For a solution that is being restored, before anyone else sees it.</summary>
    internal void PrependNotes(IEnumerable<string> saved) => MarkedNotes = [.. saved.Union(MarkedNotes)];
}
