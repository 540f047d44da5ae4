namespace MssPinn.Reliability.Expressions;

internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,

    /// <summary>The hazard at the current time, from a shape and a scale.</summary>
    Weibull,
    Negate,
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Abs,

    /// <summary>1 if the right operand is at least the left one, or else 0. It and those below never depend on time.</summary>
    AtLeast,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Not,
    And,
    Or,
}
