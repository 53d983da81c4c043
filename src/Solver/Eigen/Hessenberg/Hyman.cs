using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Hyman's method, one z in each lane. From the last entry up, all rows of (H − z)x = f e₁ but the first give x, and the first gives f,
/// a multiple of det(H − z). That is backward stable entry by entry. Rows are taken in twos, which halves the reading of the vectors.
/// J. H. Wilkinson, The Algebraic Eigenvalue Problem (1965), chapter 7.
/// </summary>
internal readonly unsafe struct Hyman<T, TField>(HessenbergRows h, Scratch.Frame frame)
    where T : unmanaged, ILanes<T>
    where TField : IField
{
    /// <summary>x and its derivative in z.</summary>
    private readonly Dual<T>* x = frame.Pointer<Dual<T>>(h.Order);

    /// <summary>x_j / ‖x_{j..}‖, and Σ_{k>j} H_jk x_k / ‖x_{j+1..}‖. Unlike x, these ratios cannot underflow.</summary>
    private readonly Dual<T>* ratios = frame.Pointer<Dual<T>>(h.Order), rowSums = frame.Pointer<Dual<T>>(h.Order);

    /// <summary>The first ratio at the corrected z, and ‖x_{j+1..}‖ / ‖x_{j..}‖: the rotations of an RQ factorization of H − z.</summary>
    private readonly Wide<T>* cosines = frame.Pointer<Wide<T>>(h.Order);
    private readonly T* sines = frame.Pointer<T>(h.Order);

    /// <summary>Runs the recurrence at z, and returns Newton's correction f/f′.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Wide<T> Correction(Wide<T> z)
    {
        Dual<T>* sums = stackalloc Dual<T>[2];
        Dual<T> next = new(new(T.All(1), default), default);
        T squares = default, reciprocal = default;
        for (int j = h.Order - 1; j >= 0; j--)
        {
            int parity = (h.Order - 1 - j) & 1;
            if (parity == 0)
            {
                SumTwoRows(j, sums);
            }
            else
            {
                sums[1] = AddProduct(sums[1], Entry(j, j + 1), x[j + 1]);
            }

            x[j] = next;
            rowSums[j] = Times(sums[parity], reciprocal);
            T norm = T.Sqrt(squares);
            squares += next.Value.AbsSquared();
            reciprocal = T.All(1) / T.Sqrt(squares);
            ratios[j] = Times(next, reciprocal);
            sines[j] = norm * reciprocal;

            Dual<T> sum = AddProduct(sums[parity], Entry(j, j), next);
            next = Times(new(sum.Value.Minus(z, next.Value), sum.Slope.Minus(z, next.Slope) - next.Value), T.All(-1 / h.Below[j]));
            T large = T.Greater(squares, T.All(SafeRange.Large));
            if (parity == 1 && T.Any(large))
            {
                next = Times(next, Shrink(j, large, reciprocal));
                squares = T.Select(large, T.All(1), squares);
                reciprocal = T.Select(large, T.All(1), reciprocal);
            }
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
            right[j] = Corrected(x[j], correction);
        }
    }

    /// <summary>
    /// After <see cref="Correction"/> at z: y with yᴴ(H − λ) parallel to xᴴ, where λ is the corrected z. That is a step of inverse
    /// iteration from the best start. It solves yᴴR = ρe₁ᵀ, where H − λ = RQ. R is not stored: it is H − λ times the rotations.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LeftVector(Wide<T> z, Wide<T> correction, Wide<T>* left)
    {
        // Beyond the entries of y that are known, left holds the part w of yᴴH that those make.
        for (int j = 0; j < h.Order; j++)
        {
            cosines[j] = Corrected(ratios[j], correction);
            left[j] = default;
        }

        Wide<T> lambda = z - correction, first = new(T.All(1), default), alongX = default;
        for (int j = 0; j < h.Order; j += 2)
        {
            Wide<T> second = Finish(j, first, alongX.Plus(first, Corrected(rowSums[j], correction)), lambda, left);
            if (j + 1 < h.Order)
            {
                left[j + 1] = TField.AddProduct(left[j + 1], Entry(j, j + 1), first);
                alongX = AddTwoRows(j, first, second, left);
                first = Finish(j + 1, second, j + 2 < h.Order ? Horner(alongX, j + 2, left[j + 2]) : default, lambda, left);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide<T> Corrected(Dual<T> atZ, Wide<T> correction) => atZ.Value.Minus(correction, atZ.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Dual<T> Times(Dual<T> x, T factor) => new(x.Value * factor, x.Slope * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Dual<T> AddProduct(Dual<T> sum, Wide<T> entry, Dual<T> x) =>
        new(TField.AddProduct(sum.Value, entry, x.Value), TField.AddProduct(sum.Slope, entry, x.Slope));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide<T> Entry(int row, int column) => TField.All<T>(h.Triangle.Row(row), column);

    /// <summary>Rows j and j − 1 times x, beyond column j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTwoRows(int j, Dual<T>* sums)
    {
        double* lower = h.Triangle.Row(j), upper = h.Triangle.Row(Math.Max(j - 1, 0));
        Dual<T> lowerSum = default, upperSum = default;
        Dual<T>* vector = x;
        for (nint k = h.Order - 1; k > j; k--)
        {
            Dual<T> entry = vector[k];
            lowerSum = AddProduct(lowerSum, TField.All<T>(lower, k), entry);
            upperSum = AddProduct(upperSum, TField.All<T>(upper, k), entry);
        }

        sums[0] = lowerSum;
        sums[1] = upperSum;
    }

    /// <summary>Scales x in the large lanes, and returns the factors. What has become negligible is dropped: subnormals are slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Shrink(int j, T large, T reciprocal)
    {
        T scale = T.Select(large, reciprocal, T.All(1)), floor = T.Select(large, T.All(SafeRange.Small), default);
        for (int k = j; k < h.Order; k++)
        {
            x[k] = Times(x[k], T.Select(T.Greater(floor, (x[k].Value.Abs1() + x[k].Slope.Abs1()) * scale), default, scale));
        }

        return scale;
    }

    /// <summary>Adds rows j and j + 1 to w, beyond column j + 1. Returns Σ w_k x_k / ‖x_{j+3..}‖ over k ≥ j + 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Wide<T> AddTwoRows(int j, Wide<T> first, Wide<T> second, Wide<T>* w)
    {
        double* upper = h.Triangle.Row(j), lower = h.Triangle.Row(j + 1);
        Wide<T> alongX = default, before = default;
        for (nint k = h.Order - 1; k > j + 1; k--)
        {
            Wide<T> sum = TField.AddProduct(TField.AddProduct(w[k], TField.All<T>(upper, k), first), TField.All<T>(lower, k), second);
            w[k] = sum;
            before = alongX;
            alongX = Horner(alongX, k, sum);
        }

        return before;
    }

    /// <summary>Takes Σ w_i x_i, over the norm of that part of x, from i > k to i ≥ k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide<T> Horner(Wide<T> alongX, nint k, Wide<T> w)
    {
        Wide<T> term = cosines[k] * w;
        return new(T.MultiplyAdd(sines[k], alongX.Re, term.Re), T.MultiplyAdd(sines[k], alongX.Im, term.Im));
    }

    /// <summary>Writes entry j of y, and returns the next one of yᴴ. <paramref name="alongX"/> is the sum over i > j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide<T> Finish(int j, Wide<T> known, Wide<T> alongX, Wide<T> lambda, Wide<T>* left)
    {
        Wide<T> own = TField.AddProduct(left[j], Entry(j, j), known).Minus(lambda, known), cosine = cosines[j];
        T sine = sines[j], divisor = T.MultiplyAdd(sine, sine, cosine.AbsSquared()) * T.All(h.Below[Math.Min(j + 1, h.Order - 1)]);
        left[j] = new(known.Re, default(T) - known.Im);
        return ((new Wide<T>(cosine.Re, default(T) - cosine.Im) * alongX) - (own * sine)) * (sine / divisor);
    }
}
