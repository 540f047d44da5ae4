using MssPinn.Engine.Autodiff;

namespace MssPinn.Engine.Backends.Reference;

/// <summary>A function with its first and second derivatives.</summary>
internal delegate (double Value, double First, double Second) UnaryRule(Opcode operation, double x);

/// <summary>The definitions of the elementwise functions.</summary>
internal static class UnaryRules
{
    public static (double Value, double First, double Second) Of(Opcode operation, double x)
    {
        switch (operation)
        {
            case Opcode.Tanh:
                double tanh = Math.Tanh(x), slope = 1 - (tanh * tanh);
                return (tanh, slope, -2 * tanh * slope);
            case Opcode.Exp:
                return (Math.Exp(x), Math.Exp(x), Math.Exp(x));
            case Opcode.Sin:
                return (Math.Sin(x), Math.Cos(x), -Math.Sin(x));
            case Opcode.Cos:
                return (Math.Cos(x), -Math.Sin(x), -Math.Cos(x));
            case Opcode.Reciprocal:
                return (1 / x, -1 / (x * x), 2 / (x * x * x));
            case Opcode.Log:
                return (Math.Log(x), 1 / x, -1 / (x * x));
            case Opcode.Sqrt:
                return (Math.Sqrt(x), 0.5 / Math.Sqrt(x), -0.25 / (x * Math.Sqrt(x)));
            case Opcode.Softplus:
                // Twice this inverse tangent is log(1 + small), with no digit of the small number lost.
                double small = Math.Exp(-Math.Abs(x)), excess = 2 * Math.Atanh(small / (2 + small));
                return (Math.Max(x, 0) + excess, (x > 0 ? 1 : small) / (1 + small), small / ((1 + small) * (1 + small)));
            default:
                throw new ArgumentOutOfRangeException(nameof(operation));
        }
    }
}
