using ILGPU;
using ILGPU.Util;

namespace MssPinn.Engine.Gpu.Kernels;

/// <summary>The tables that <see cref="PointwiseKernel"/> interprets.</summary>
/// <param name="Jobs">The steps of each job.</param>
/// <param name="Steps">All steps.</param>
/// <param name="TermStarts">For each column of each sparse product, its first term; and then the end of the last.</param>
/// <param name="Terms">All terms.</param>
internal readonly record struct PointwiseProgram(
    ArrayView<StepRange> Jobs, ArrayView<PointwiseStep> Steps, ArrayView<int> TermStarts, ArrayView<SparseTerm> Terms);

/// <summary>
/// All that lies between two matrix products, in one launch: the head, the residual, the losses and their adjoints. A work
/// item takes one point through a list of steps. A whole group follows the same list, so its branches never diverge.
/// </summary>
/// <remarks>
/// The adjoints of a value and of its tangent, taken in the other order, behave as a dual number. So reverse over forward needs
/// no rules of its own: it is the ordinary adjoint rule, evaluated on pairs.
/// </remarks>
internal static class PointwiseKernel
{
    public static void Run<T>(ArrayView<Block> blocks, PointwiseProgram program, ArrayView<T> numbers, ArrayView<double> losses)
        where T : unmanaged, IReal<T>
    {
        for (int index = Grid.IdxX; index < blocks.IntLength; index += Grid.DimX)
        {
            Block block = blocks[index];
            StepRange job = program.Jobs[block.Job];
            for (int i = job.First; i < job.End; i++)
            {
                PointwiseStep step = program.Steps[i];
                for (int point = block.FirstItem + Group.IdxX; point < block.EndItem; point += Group.DimX)
                    Take(step, new Point<T>(numbers, point), program, losses);
            }
        }
    }

    private static void Take<T>(PointwiseStep step, Point<T> point, PointwiseProgram program, ArrayView<double> losses)
        where T : unmanaged, IReal<T>
    {
        if (step.Rule == Rule.Softmax)
            Softmax(step, point);
        else if (step.Rule == Rule.SoftmaxAdjoint)
            SoftmaxAdjoint(step, point);
        else if (step.Rule == Rule.Sparse)
            Sparse(step, point, program);
        else if (step.Rule == Rule.Loss)
            losses[step.Argument + point.Index] = Loss(step, point);
        else if (step.Rule >= Rule.Log)
            Steep(step, point);
        else
            Elementwise(step, point);
    }

    private static void Steep<T>(PointwiseStep step, Point<T> point)
        where T : unmanaged, IReal<T>
    {
        for (int j = 0; j < step.Width; j++)
            point.Write(step.Target, j, SteepFunctions.Of(step, point.Read(step.A, j), point.Read(step.B, j)));
    }

    private static void Elementwise<T>(PointwiseStep step, Point<T> point)
        where T : unmanaged, IReal<T>
    {
        for (int j = 0; j < step.Width; j++)
        {
            Pair<T> a = point.Read(step.A, j), b = point.Read(step.B, j);
            point.Put(step, j, step.Rule switch
            {
                Rule.Copy => a,
                Rule.Negate => a * -1,
                Rule.Add => a + b,
                Rule.Subtract => a - b,
                Rule.Multiply => a * b,
                Rule.Derivative => new Pair<T>(a.Tangent, 0),
                Rule.Tanh => Tanh(a),
                Rule.Exp => Exp(a),
                Rule.Reciprocal => Reciprocal(a),
                Rule.Softplus => a.Chain(Elementary.Softplus(a.Value), Logistic(a).Value),
                Rule.SoftplusAdjoint => Logistic(a) * b,
                Rule.TanhAdjoint => (new Pair<T>(1, 0) - (a * a)) * b,
                Rule.ReciprocalAdjoint => a * b * a * -1,
                Rule.Wave => Wave(a, step.Argument) * b,
                _ => default,
            });
        }
    }

    private static Pair<T> Tanh<T>(Pair<T> x)
        where T : unmanaged, IReal<T>
    {
        T y = Elementary.Tanh(x.Value);
        return x.Chain(y, 1 - (y * y));
    }

    private static Pair<T> Exp<T>(Pair<T> x)
        where T : unmanaged, IReal<T>
    {
        T y = Elementary.Exp(x.Value);
        return x.Chain(y, y);
    }

    private static Pair<T> Logistic<T>(Pair<T> x)
        where T : unmanaged, IReal<T>
    {
        T decay = Elementary.Decay(x.Value), share = 1 / (decay + 1);
        return x.Chain(Utilities.Select<T>(x.Value > 0, 1, decay) * share, decay * share * share);
    }

    private static Pair<T> Reciprocal<T>(Pair<T> x)
        where T : unmanaged, IReal<T>
    {
        T y = 1 / x.Value;
        return new(y, x.Tangent * y * y * -1);
    }

    private static Pair<T> Wave<T>(Pair<T> x, int quarterTurns)
        where T : unmanaged, IReal<T>
    {
        Elementary.SinCos(x.Value.Wide, quarterTurns, out double sin, out double cos);
        return x.Chain(sin, cos);
    }

    private static void Softmax<T>(PointwiseStep step, Point<T> point)
        where T : unmanaged, IReal<T>
    {
        T largest = point.Read(step.A, 0).Value;
        for (int j = 1; j < step.Width; j++)
        {
            T x = point.Read(step.A, j).Value;
            largest = Utilities.Select(x > largest, x, largest);
        }

        Pair<T> sum = default;
        for (int j = 0; j < step.Width; j++)
        {
            Pair<T> power = Exp(point.Read(step.A, j) - new Pair<T>(largest, 0));
            point.Write(step.Target, j, power);
            sum += power;
        }

        Pair<T> share = Reciprocal(sum);
        for (int j = 0; j < step.Width; j++)
            point.Write(step.Target, j, point.Read(step.Target, j) * share);
    }

    private static void SoftmaxAdjoint<T>(PointwiseStep step, Point<T> point)
        where T : unmanaged, IReal<T>
    {
        Pair<T> mean = default;
        for (int j = 0; j < step.Width; j++)
            mean += point.Read(step.A, j) * point.Read(step.B, j);
        for (int j = 0; j < step.Width; j++)
            point.Put(step, j, point.Read(step.A, j) * (point.Read(step.B, j) - mean));
    }

    private static void Sparse<T>(PointwiseStep step, Point<T> point, PointwiseProgram program)
        where T : unmanaged, IReal<T>
    {
        for (int j = 0; j < step.Width; j++)
        {
            Pair<T> sum = default;
            int end = program.TermStarts[step.Argument + j + 1];
            for (int k = program.TermStarts[step.Argument + j]; k < end; k++)
            {
                SparseTerm term = program.Terms[k];
                T factor = point.Numbers[term.Constant] * point.Read(step.B, term.Coefficient).Value;
                sum += point.Read(step.A, term.Source) * factor;
            }

            point.Put(step, j, sum);
        }
    }

    /// <summary>The squares are taken in double precision, where they do not underflow.</summary>
    private static double Loss<T>(PointwiseStep step, Point<T> point)
        where T : unmanaged, IReal<T>
    {
        double sum = 0;
        for (int j = step.FirstColumn; j < step.FirstColumn + step.Width; j++)
        {
            double residual = point.Read(step.A, j).Value.Wide;
            sum += residual * residual;
            point.Write(step.Target, j, new Pair<T>(0, 2 * step.Scale * residual));
        }

        return step.Scale * sum;
    }

    /// <summary>Device memory as one point sees it.</summary>
    private readonly record struct Point<T>(ArrayView<T> Numbers, int Index)
        where T : unmanaged, IReal<T>
    {
        public Pair<T> Read(Tensor tensor, int column)
        {
            int at = tensor.At(Index, column);
            return new(Numbers[at], Numbers[at + tensor.TangentStride]);
        }

        public void Write(Tensor tensor, int column, Pair<T> pair)
        {
            int at = tensor.At(Index, column);
            Numbers[at] = pair.Value;
            Numbers[at + tensor.TangentStride] = pair.Tangent;
        }

        public void Put(PointwiseStep step, int column, Pair<T> pair) =>
            Write(step.Target, column, step.Accumulates == 0 ? pair : pair + Read(step.Target, column));
    }
}
