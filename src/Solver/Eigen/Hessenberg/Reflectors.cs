using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>The reflectors I − τvvᴴ whose product is Q. The v of reflector r is zero above entry r, and 1 there.</summary>
internal readonly unsafe struct Reflectors(int order, bool real, Scratch.Frame frame)
{
    private readonly PackedTriangle vectors = new(order, real, frame);
    private readonly Complex* taus = frame.Pointer<Complex>(order);

    public Complex Tau(int r) => taus[r];

    /// <summary>
    /// Makes reflector r, whose adjoint takes x to a real multiple of e₁, and returns that multiple.
    /// It overwrites x with v, from entry r on. If x is zero the reflector is NaN.
    /// </summary>
    public double Add(int r, Span<Complex> x)
    {
        double multiple = -Math.CopySign(Vectors.Norm(x), x[0].Real);
        Complex pivot = x[0] - multiple;
        taus[r] = pivot * (-1 / multiple);
        Vectors.Scale(Complex.Conjugate(pivot) * (1 / pivot.AbsSquared()), x, x);
        x[0] = 1;
        for (int i = 0; i < x.Length; i++)
        {
            vectors.Set(r, r + i, x[i]);
        }

        return multiple;
    }

    /// <summary>x = Qx, for a vector in each lane. The pass that applies a reflector also takes the product with the next v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply<T, TField>(Wide<T>* x)
        where T : unmanaged, ILanes<T>
        where TField : IField
    {
        nint end = vectors.Order;
        Wide<T> dot = x[end - 1];
        for (nint r = end - 1; r >= 0; r--)
        {
            // Two sums take turns, so that neither waits for its last term.
            double* v = vectors.Row(r), next = vectors.Row(Math.Max(r - 1, 0));
            Wide<T> share = TField.AddProduct(default, TField.All<T>((double*)(taus + r), 0), default(Wide<T>) - dot);
            Wide<T> sum = r > 0 ? x[r - 1] : default, other = default;
            for (nint j = r; j < end; j++)
            {
                Wide<T> entry = TField.AddProduct(x[j], TField.All<T>(v, j), share);
                x[j] = entry;
                Wide<T> longer = TField.AddConjugateProduct(other, TField.All<T>(next, j), entry);
                other = sum;
                sum = longer;
            }

            dot = sum + other;
        }
    }

    /// <summary>Multiplies a few rows, from the right, by the reflectors from <paramref name="first"/> on.</summary>
    public void MultiplyRows(PlanarMatrix strip, int first) => Fields.Run(new RowKernel(vectors, taus, strip, first));

    /// <summary>One row in each lane, and otherwise like <see cref="Multiply"/>.</summary>
    internal readonly struct RowKernel(PackedTriangle vectors, Complex* taus, PlanarMatrix strip, int first) : IFieldKernel
    {
        public bool IsReal => strip.IsReal;

        public void Run<T, TField>()
            where T : unmanaged, ILanes<T>
            where TField : IField
        {
            for (int row = 0; row < strip.Height; row += T.Count)
            {
                Apply<T, TField>(strip.Column(0) + row, strip.Height);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Apply<T, TField>(double* rows, nint gap)
            where T : unmanaged, ILanes<T>
            where TField : IField
        {
            nint stride = TField.Parts * gap, order = vectors.Order;
            Wide<T> share = default;
            for (nint r = first; r < order; r++)
            {
                double* before = vectors.Row(r > first ? r - 1 : r), v = vectors.Row(r), entries = rows + (r * stride);
                Wide<T> sum = default, other = default;
                for (nint j = r; j < order; j++, entries += stride)
                {
                    Wide<T> entry = TField.AddConjugateProduct(TField.Load<T>(entries, gap), TField.All<T>(before, j), share);
                    TField.Store(entries, gap, entry);
                    Wide<T> longer = TField.AddProduct(other, TField.All<T>(v, j), entry);
                    other = sum;
                    sum = longer;
                }

                share = TField.AddProduct(default, TField.All<T>((double*)(taus + r), 0), default(Wide<T>) - sum - other);
                TField.Store(rows + (r * stride), gap, TField.Load<T>(rows + (r * stride), gap) + share);
            }
        }
    }
}
