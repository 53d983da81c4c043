using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Hyman's method, one z in each lane. From the last entry up, all rows of (H − z)x = f e₁ but the first give x, and the first gives f,
/// a multiple of det(H − z). That is backward stable entry by entry. J. H. Wilkinson, The Algebraic Eigenvalue Problem (1965), chapter 7.
/// </summary>
internal readonly unsafe struct Hyman<T, TField>(HessenbergRows h, Scratch.Frame frame)
    where T : unmanaged, ILanes<T>
    where TField : IField
{
    /// <summary>x and its derivative in z.</summary>
    private readonly Dual<T>* x = frame.Pointer<Dual<T>>(h.Order);

    /// <summary>x_j / ‖x_{j..}‖ and ‖x_{j+1..}‖ / ‖x_{j..}‖: the rotations of an RQ factorization of H − z. Unlike x, they cannot underflow.</summary>
    private readonly Wide<T>* cosines = frame.Pointer<Wide<T>>(h.Order);
    private readonly T* sines = frame.Pointer<T>(h.Order);

    /// <summary>Runs the recurrence at z, and returns Newton's correction f/f′.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Wide<T> Correction(Wide<T> z)
    {
        Dual<T>* sums = stackalloc Dual<T>[2];
        Dual<T> next = new(new(T.All(1), default), default);
        T squares = default;
        for (int j = h.Order - 1; j >= 0; j--)
        {
            x[j] = next;
            squares = Rotate(j, squares);
            int parity = (h.Order - 1 - j) & 1;
            if (parity == 0)
            {
                squares = KeepInRange(j, squares);
                SumTwoRows(j, sums);
            }
            else
            {
                sums[1] = AddProduct(sums[1], TField.All<T>(h.Triangle.Row(j), j), next);
            }

            T divisor = T.All(-1 / h.Below[j]);
            Wide<T> value = x[j].Value;
            next = new(sums[parity].Value.Minus(z, value) * divisor, (sums[parity].Slope.Minus(z, x[j].Slope) - value) * divisor);
        }

        T unit = T.All(1) / next.Slope.Abs1();
        return next.Value * unit * (next.Slope * unit).Reciprocal();
    }

    /// <summary>After <see cref="Correction"/>: the x of the corrected z. Its residual f has gone, to first order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RightVector(Wide<T> correction, Wide<T>* right)
    {
        for (int j = 0; j < h.Order; j++)
        {
            right[j] = x[j].Value.Minus(correction, x[j].Slope);
        }
    }

    /// <summary>
    /// After <see cref="Correction"/>: y with yᴴ(H − z) parallel to xᴴ, which is a step of inverse iteration from the best start.
    /// It solves yᴴR = ρe₁ᵀ, where H − z = RQ. R is not stored: a column of it is H − z times a column of Qᴴ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LeftVector(Wide<T> z, Wide<T>* left)
    {
        // Beyond the entries of y that are known, left holds the part of yᴴH that those make.
        new Span<Wide<T>>(left, h.Order).Clear();
        Wide<T> known = new(T.All(1), default);
        for (nint j = 0, last = h.Order - 1; j <= last; j++)
        {
            double* row = h.Triangle.Row(j);
            Wide<T> alongX = default;
            for (nint k = last; k > j; k--)
            {
                Wide<T> sum = TField.AddProduct(left[k], TField.All<T>(row, k), known), term = cosines[k] * sum;
                left[k] = sum;
                alongX = new(T.MultiplyAdd(sines[k], alongX.Re, term.Re), T.MultiplyAdd(sines[k], alongX.Im, term.Im));
            }

            Wide<T> own = TField.AddProduct(left[j], TField.All<T>(row, j), known).Minus(z, known);
            left[j] = Conjugate(known);
            known = ((Conjugate(cosines[j]) * alongX) - (own * sines[j])) * (sines[j] * T.All(1 / h.Below[Math.Min(j + 1, last)]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide<T> Conjugate(Wide<T> z) => new(z.Re, default(T) - z.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Dual<T> AddProduct(Dual<T> sum, Wide<T> entry, Dual<T> x) =>
        new(TField.AddProduct(sum.Value, entry, x.Value), TField.AddProduct(sum.Slope, entry, x.Slope));

    /// <summary>Rows j and j − 1 times x, from column j on. Two at once halve the reading of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTwoRows(int j, Dual<T>* sums)
    {
        double* lower = h.Triangle.Row(j), upper = h.Triangle.Row(Math.Max(j - 1, 0));
        Dual<T> lowerSum = default, upperSum = default;
        Dual<T>* vector = x;
        for (nint k = h.Order - 1; k >= j; k--)
        {
            Dual<T> entry = vector[k];
            lowerSum = AddProduct(lowerSum, TField.All<T>(lower, k), entry);
            upperSum = AddProduct(upperSum, TField.All<T>(upper, k), entry);
        }

        sums[0] = lowerSum;
        sums[1] = upperSum;
    }

    /// <summary>Records rotation j, and takes ‖x_{j+1..}‖² to ‖x_{j..}‖².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Rotate(int j, T before)
    {
        T after = before + x[j].Value.AbsSquared(), reciprocal = T.All(1) / after;
        cosines[j] = x[j].Value * T.Sqrt(reciprocal);
        sines[j] = T.Sqrt(before * reciprocal);
        return after;
    }

    /// <summary>Scales the lanes that have grown large. What has become negligible is dropped, since subnormal numbers are slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T KeepInRange(int j, T squares)
    {
        T large = T.Greater(squares, T.All(SafeRange.Large));
        if (!T.Any(large))
        {
            return squares;
        }

        T scale = T.Select(large, T.All(1) / T.Sqrt(squares), T.All(1)), floor = T.Select(large, T.All(SafeRange.Small), default);
        for (int k = j; k < h.Order; k++)
        {
            T factor = T.Select(T.Greater(floor, (x[k].Value.Abs1() + x[k].Slope.Abs1()) * scale), default, scale);
            x[k] = new(x[k].Value * factor, x[k].Slope * factor);
        }

        return T.Select(large, T.All(1), squares);
    }
}
