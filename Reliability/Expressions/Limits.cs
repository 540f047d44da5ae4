using static System.FormattableString;

namespace MssPinn.Reliability.Expressions;

/// <summary>Sizes past which a model is refused, so that no file can exhaust the stack or the memory.</summary>
internal static class Limits
{
    public const int DefaultStates = 3_000_000;

    /// <summary>For what people write: JSON, spreadsheets and the PRISM language.</summary>
    public const int WrittenFileBytes = 32 << 20;

    /// <summary>For what tools export: a set of explicit files together, or a DRN file.</summary>
    public const int ExportedFileBytes = 256 << 20;

    /// <summary>JSON values, spreadsheet cells or PRISM tokens in a file.</summary>
    public const int Items = 4_000_000;

    /// <summary>Brackets within brackets.</summary>
    public const int Nesting = 100;

    /// <summary>The height of a formula's tree, to which every operator in a row adds one.</summary>
    public const int FormulaDepth = 500;

    public const int FormulaLength = 100_000;

    /// <summary>The operations in one PRISM expression once its formulas are expanded.</summary>
    public const int FormulaSize = 100_000;

    public const int Copies = 100_000;

    public const int Modules = 1_000;

    public const int Variables = 10_000;

    public const int Labels = 1_000_000;

    public const int TransitionBytes = 16;

    /// <summary>The memory for a chain as it is read. It stops a model with few enough states but far too much in each.</summary>
    /// <remarks>The upper end keeps every count of eight-byte items within an array's reach.</remarks>
    public static long ChainBytes(int maxStates) => Math.Min(200L * Math.Max(maxStates, DefaultStates), 16_000_000_000);

    /// <summary>Refuses a model in which so many things each hold numbers for every state that memory would run out.</summary>
    public static void CheckPerState(int count, string things, int stateCount, int maxStates, SourceLocation location)
    {
        if (2L * sizeof(double) * count * stateCount > ChainBytes(maxStates))
            throw Exceeded(location, Invariant($"{count:N0} {things} are too many for {stateCount:N0} states"));
    }

    public static ModelException TooDeep(SourceLocation location) =>
        location.Error($"an expression has more than {FormulaDepth} operations within one another.");

    public static ModelException TooManyCopies(SourceLocation location) =>
        location.Error(Invariant($"with its modules copied, the model exceeds the limit of {Items:N0} operations."));

    public static ModelException TooManyStates(SourceLocation location, int maxStates) =>
        Exceeded(location, Invariant($"the model has more than {maxStates:N0} states"));

    public static ModelException Exceeded(SourceLocation location, string what) =>
        location.Error($"{what}. If that is intended and memory allows, raise the limit on states ({Mention.MaxStates}).");
}
