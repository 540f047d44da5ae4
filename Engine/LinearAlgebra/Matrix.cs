using System.Numerics;
using System.Runtime.CompilerServices;

namespace MssPinn.Engine.LinearAlgebra;

/// <summary>A dense matrix, stored row after row.</summary>
internal sealed class Matrix(int rows, int columns)
{
    private const int RowsPerBlock = 32;

    public int Rows => rows;

    public int Columns => columns;

    public readonly double[] Values = new double[checked(rows * columns)];

    public ref double this[int row, int column] => ref Values[row * columns + column];

    public static Matrix operator *(Matrix left, Matrix right)
    {
        var product = new Matrix(left.Rows, right.Columns);
        right.MultiplyRows(left.Values, product.Values);
        return product;
    }

    public static Matrix Identity(int size)
    {
        var identity = new Matrix(size, size);
        for (int i = 0; i < size; i++)
            identity[i, i] = 1;
        return identity;
    }

    public Span<double> Row(int row) => Values.AsSpan(row * columns, columns);

    public Span<double> RowRange(int first, int count) => Values.AsSpan(first * columns, count * columns);

    public Matrix Copy()
    {
        var copy = new Matrix(rows, columns);
        Values.CopyTo(copy.Values, 0);
        return copy;
    }

    public Matrix Transposed()
    {
        var transposed = new Matrix(columns, rows);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
                transposed[j, i] = this[i, j];
        }
        return transposed;
    }

    /// <summary>Sets product = left · this, where left holds any number of rows. This matrix should fit in the cache.</summary>
    public void MultiplyRows(ReadOnlySpan<double> left, Span<double> product)
    {
        int count = left.Length / rows, lanes = Vector<double>.Count;
        product = product[..(count * columns)];
        int wide = columns - columns % (2 * lanes);

        // A block of rows and a panel of columns stay in the first-level cache together, where the whole matrix may not.
        for (int first = 0; first < count; first += RowsPerBlock)
        {
            for (int j = 0; j < wide; j += 2 * lanes)
                MultiplyPanel(in left[first * rows], Math.Min(RowsPerBlock, count - first), j, ref product[first * columns + j]);
        }

        for (int j = wide; j < columns; j++)
        {
            for (int i = 0; i < count; i++)
            {
                double sum = 0;
                for (int k = 0; k < rows; k++)
                    sum += left[i * rows + k] * this[k, j];
                product[i * columns + j] = sum;
            }
        }
    }

    /// <summary>Two vectors' worth of the product's columns, four rows at a time.</summary>
    private void MultiplyPanel(in double left, int count, int column, ref double product)
    {
        ref double a = ref Unsafe.AsRef(in left), panel = ref Values[column];
        (nint inner, nint stride) = (rows, columns);
        for (int i = 0; i < count; i += 4)
        {
            // Past the last row the tile repeats it, which is cheaper than a second kernel for the remainder.
            int i1 = Math.Min(i + 1, count - 1), i2 = Math.Min(i + 2, count - 1), i3 = Math.Min(i + 3, count - 1);
            ref double a0 = ref Unsafe.Add(ref a, i * inner), a1 = ref Unsafe.Add(ref a, i1 * inner);
            ref double a2 = ref Unsafe.Add(ref a, i2 * inner), a3 = ref Unsafe.Add(ref a, i3 * inner);
            Vector<double> c00 = default, c01 = default, c10 = default, c11 = default;
            Vector<double> c20 = default, c21 = default, c30 = default, c31 = default;
            for (nint k = 0, offset = 0; k < inner; k++, offset += stride)
            {
                Vector<double> b0 = Vector.LoadUnsafe(ref panel, (nuint)offset);
                Vector<double> b1 = Vector.LoadUnsafe(ref panel, (nuint)(offset + Vector<double>.Count));
                Accumulate(Unsafe.Add(ref a0, k), b0, b1, ref c00, ref c01);
                Accumulate(Unsafe.Add(ref a1, k), b0, b1, ref c10, ref c11);
                Accumulate(Unsafe.Add(ref a2, k), b0, b1, ref c20, ref c21);
                Accumulate(Unsafe.Add(ref a3, k), b0, b1, ref c30, ref c31);
            }
            Store(c00, c01, ref Unsafe.Add(ref product, i * stride));
            Store(c10, c11, ref Unsafe.Add(ref product, i1 * stride));
            Store(c20, c21, ref Unsafe.Add(ref product, i2 * stride));
            Store(c30, c31, ref Unsafe.Add(ref product, i3 * stride));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double a, Vector<double> b0, Vector<double> b1, ref Vector<double> c0, ref Vector<double> c1)
    {
        var broadcast = new Vector<double>(a);
        c0 = Fused.MultiplyAdd(broadcast, b0, c0);
        c1 = Fused.MultiplyAdd(broadcast, b1, c1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> first, Vector<double> second, ref double destination)
    {
        first.StoreUnsafe(ref destination);
        second.StoreUnsafe(ref destination, (nuint)Vector<double>.Count);
    }
}
