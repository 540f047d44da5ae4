using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Storage;

/// <summary>The keys under which solutions and studies keep their networks, and the errors of a misfit.</summary>
internal static class SavedKeys
{
    public static void WriteKey(this BinaryWriter writer, ChainKey key)
    {
        writer.Write(key.Role.ToString());
        writer.Write(key.Component ?? "");
    }

    public static ChainKey ReadKey(this BinaryReader reader)
    {
        (string name, string component) = (reader.ReadString(), reader.ReadString());
        bool isKnown = Enum.TryParse(name, out ChainRole role) && Enum.GetName(role) == name;
        SavedValues.Require(isKnown, "it has a chain that only a newer MssPinn knows");
        return new ChainKey(role, component.Length == 0 ? null : component);
    }

    public static void AddOnce<T>(this Dictionary<ChainKey, T> byKey, ChainKey key, T item) =>
        SavedValues.Require(byKey.TryAdd(key, item), $"it has two sets of networks for {Describe(key)}");

    public static ModelException Lacks(this SavedFile file, ChainKey key) => file.Misfit($"there are none for {Describe(key)}");

    public static ModelException HasStray(this SavedFile file, ChainKey key) =>
        file.Misfit($"some are for {Describe(key)}, which the model does not call for");

    /// <summary>The error for a chain that is not the one that was solved under its key.</summary>
    public static ModelException Differs(this SavedFile file, ChainKey key, string difference) =>
        file.Misfit($"{Describe(key)} differs in its {difference} from the one that they solve");

    private static ModelException Misfit(this SavedFile file, string cause) =>
        file.Location.Error($"the saved networks do not fit the model that is saved with them: {cause}. Solve it again.");

    private static string Describe(ChainKey key) =>
        key.Component is null ? $"the chain for {key}" : $"the chain of component {Names.Quote(key.Component)}";
}
