using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LapackPseudo.Solver;

/// <summary>The 2-norm of a vector in the user's units, and in balanced ones.</summary>
internal readonly record struct Lengths(double Plain, double Balanced);

/// <summary>A column of a complex <see cref="PlanarMatrix"/>, with adjacent entries in the lanes. Weights are as long as it is.</summary>
internal readonly unsafe struct PlanarVector<T>(PlanarMatrix matrix, int column)
    where T : unmanaged, ILanes<T>
{
    private readonly double* parts = matrix.Column(column);

    /// <summary>The padded number of entries.</summary>
    public nint Height { get; } = matrix.Height;

    /// <summary>The entries from this row on.</summary>
    public Wide<T> this[nint row]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(*(T*)(parts + row), *(T*)(parts + Height + row));

        [MethodImpl(AggressiveInlining)]
        set
        {
            *(T*)(parts + row) = value.Re;
            *(T*)(parts + Height + row) = value.Im;
        }
    }

    /// <summary>One number in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide<T> All(Complex z) => new(T.All(z.Real), T.All(z.Imaginary));

    [MethodImpl(AggressiveInlining)]
    public double Real(int row) => parts[row];

    [MethodImpl(AggressiveInlining)]
    public double Imaginary(int row) => parts[Height + row];

    [MethodImpl(AggressiveInlining)]
    public Complex Entry(int row) => new(Real(row), Imaginary(row));

    /// <summary>this = factor · x.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Set(Complex factor, PlanarVector<T> x)
    {
        Wide<T> wide = All(factor);
        for (nint i = 0; i < Height; i += T.Count)
        {
            this[i] = wide * x[i];
        }
    }

    /// <summary>this += factor · x.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(Complex factor, PlanarVector<T> x)
    {
        Wide<T> wide = All(factor);
        for (nint i = 0; i < Height; i += T.Count)
        {
            this[i] = this[i].Plus(wide, x[i]);
        }
    }

    /// <summary>Σ this_i x_i, with no conjugate.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex Dot(PlanarVector<T> x)
    {
        Wide<T> sum = default;
        for (nint i = 0; i < Height; i += T.Count)
        {
            sum += this[i] * x[i];
        }

        return new(T.Sum(sum.Re), T.Sum(sum.Im));
    }

    /// <summary>Σ weights_i² this_i x_i, or the same with the conjugate of this.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex Dot(PlanarVector<T> x, double* weights, bool conjugated)
    {
        (Wide<T> sum, T sign) = (default, T.All(conjugated ? -1 : 1));
        for (nint i = 0; i < Height; i += T.Count)
        {
            T weight = *(T*)(weights + i);
            sum += new Wide<T>(this[i].Re, sign * this[i].Im) * x[i] * (weight * weight);
        }

        return new(T.Sum(sum.Re), T.Sum(sum.Im));
    }

    /// <summary>The norms without and with the weights. The squares of the entries must be in range.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lengths Lengths(double* weights)
    {
        T plain = default, balanced = default;
        for (nint i = 0; i < Height; i += T.Count)
        {
            T square = this[i].AbsSquared(), weight = *(T*)(weights + i);
            plain += square;
            balanced = T.MultiplyAdd(square, weight * weight, balanced);
        }

        return new(Math.Sqrt(T.Sum(plain)), Math.Sqrt(T.Sum(balanced)));
    }
}
