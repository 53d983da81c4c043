using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// LH = TL, with L unit upper triangular and T tridiagonal: elimination without pivoting, written as the three-term recurrence of the
/// rows of L. It writes the diagonal of T, and the products of the entries that face each other across it.
/// </summary>
internal readonly unsafe ref struct Tridiagonalization(PlanarMatrix h, Span<Complex> diagonal, Span<Complex> couplings, Workspace workspace)
    : IFieldKernel
{
    private readonly Span<Complex> diagonal = diagonal, couplings = couplings;

    public bool IsReal => h.IsReal;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T, TField>()
        where T : unmanaged, ILanes<T>
        where TField : IField
    {
        using Scratch.Frame frame = workspace.Open();
        int n = h.Columns;
        var rows = new PlanarMatrix(n, 2, h.IsReal, frame);
        Span<Complex> rest = frame.Take<Complex>(n);
        rows[0, 0] = 1;
        for (int k = 0, current = 0, other = 1; k < n; k++, (current, other) = (other, current))
        {
            // Row k of L times H, less row k − 1 and then row k, is a multiple of row k + 1, which takes the place of row k − 1.
            workspace.ThrowIfCancelled();
            double below = k > 0 ? h[k, k - 1].Real : 0;
            Complex entry = diagonal[k] = Dot<T, TField>(rows.Column(current), k, k) - (below * rows[k, other]);
            for (int j = k + 1; j < n; j++)
            {
                rest[j] = Dot<T, TField>(rows.Column(current), k, j) - (below * rows[j, other]) - (entry * rows[j, current]);
            }

            if (k + 1 < n)
            {
                couplings[k] = rest[k + 1] * h[k + 1, k].Real;
                Complex reciprocal = Complex.Conjugate(rest[k + 1]) * (1 / rest[k + 1].AbsSquared());
                rows.ClearColumn(other);
                rows[k + 1, other] = 1;
                for (int j = k + 2; j < n; j++)
                {
                    rows[j, other] = rest[j] * reciprocal;
                }
            }
        }
    }

    /// <summary>A row that is zero before entry k, times column j of H.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Dot<T, TField>(double* row, int k, int j)
        where T : unmanaged, ILanes<T>
        where TField : IField
    {
        double* column = h.Column(j);
        Wide<T> sum = default;
        for (nint i = k & -T.Count, gap = h.Height, end = Math.Min(j + 2, gap); i < end; i += T.Count)
        {
            sum = TField.AddProduct(sum, TField.Load<T>(row + i, gap), TField.Load<T>(column + i, gap));
        }

        return TField.Sum(sum);
    }
}
