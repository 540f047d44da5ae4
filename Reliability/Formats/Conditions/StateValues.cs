namespace MssPinn.Reliability.Formats.Conditions;

/// <summary>The variables of a chain that a tool exported.</summary>
/// <param name="names">Their names.</param>
/// <param name="of">Their values in a state, as written: true, false or a whole number.</param>
internal sealed class StateValues(string[] names, Func<int, string[]> of)
{
    public readonly string[] Names = names;
    public readonly Func<int, string[]> Of = of;
}
