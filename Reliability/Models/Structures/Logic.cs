namespace MssPinn.Reliability.Models.Structures;

/// <summary>Writes comparisons and conditions as gates. Each is 1 or 0, and takes any value but 0 as true.</summary>
internal static class Logic
{
    public static Node AtLeast(Node a, Node b) => a.IsConstant && !b.IsConstant
        ? Node.Of(new Comparison(double.NegativeInfinity, a.Range.Low), b)
        : Compare(a, b, limit => new(limit));

    public static Node Above(Node a, Node b) => Not(AtLeast(b, a));

    public static Node Equal(Node a, Node b) =>
        a.IsConstant ? Compare(b, a, limit => new(limit, limit)) : Compare(a, b, limit => new(limit, limit));

    public static Node Not(Node a) => Node.Of(new Comparison(0, 0), a);

    public static Node And(params Node[] operands) => Node.Of(Gate.Min, Array.ConvertAll(operands, Truth));

    public static Node Or(params Node[] operands) => Node.Of(Gate.Max, Array.ConvertAll(operands, Truth));

    public static Node If(Node condition, Node then, Node otherwise) => Node.Of(new Choice(), Truth(condition), then, otherwise);

    /// <summary>The value of one less that of the other, which need not be 1 or 0.</summary>
    public static Node Difference(Node a, Node b) => Node.Of(Gate.Sum, a, Node.Of(Gate.Product, b, Node.Constant(-1)));

    private static Node Truth(Node a) => a.IsBinary ? a : Node.Of(new Comparison(0, 0, IsInside: false), a);

    private static Node Compare(Node a, Node b, Func<double, Comparison> against) =>
        b.IsConstant ? Node.Of(against(b.Range.Low), a) : Node.Of(against(0), Difference(a, b));
}
