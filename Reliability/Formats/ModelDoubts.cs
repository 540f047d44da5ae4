using MssPinn.Reliability.Formats.Doubts;

namespace MssPinn.Reliability.Formats;

/// <summary>Notes on a valid model that probably says something other than its author meant.</summary>
internal static class ModelDoubts
{
    /// <summary>The reader's notes, and then those that depend on the parameters' values or the mission.</summary>
    public static List<string> Notes(Model model, double horizon)
    {
        List<string> notes = [.. model.Notes];

        // Model.With may set a parameter without reading the file again, so its reader cannot tell.
        if (model.Source is { Format: ModelFormat.Json or ModelFormat.OpenPsa or ModelFormat.Galileo, Options: var options }
            && options.Values.Count > 0)
        {
            IEnumerable<string> named = model.Uses.Select(use => use.Parameter).Concat(options.NamesUsedElsewhere);
            UnusedValues.Note(options, model.WithSources(named), notes);
        }
        TestDates.Note(model, horizon, notes);
        RepairedAgeing.Note(model, notes);
        RenewingTrips.Note(model, horizon, notes);
        WeightedVotes.Note(model, notes);
        return notes;
    }
}
