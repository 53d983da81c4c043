using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// A = QHQᴴ with H upper Hessenberg and its subdiagonal real, in real arithmetic where A is real. Rows above the active part are left
/// behind, and catch up at the end in strips that stay in cache. The first column of Q is a fixed random vector: e₁ would be
/// orthogonal to a local mode, and H would then split.
/// </summary>
internal readonly unsafe struct HouseholderReduction
{
    /// <summary>The rows of a strip.</summary>
    private const int Strip = Lanes.Widest;

    /// <summary>The columns, and the rows, that one thread takes at a time.</summary>
    private const int ColumnBatch = 128, RowBatch = 4 * Strip;

    /// <summary>Reduces a copy, in the frame. If H splits exactly, the rest of it is NaN.</summary>
    public HouseholderReduction(MatrixView a, Scratch.Frame frame, Workspace workspace)
    {
        (int n, bool real) = (a.Rows, a.IsReal());
        PlanarMatrix h = H = new(n, n, real, frame);
        Q = new(n, real, frame);
        for (int j = 0; j < n; j++)
        {
            ReadOnlySpan<Complex> column = a.Column(j);
            for (int i = 0; i < column.Length; i++)
            {
                h[i, j] = column[i];
            }
        }

        Reduce(workspace);
        workspace.InBatches((n - 1) / Strip * Strip, RowBatch, n * (n / 3.0), new RowsLeftBehind(H, Q));
    }

    public PlanarMatrix H { get; }

    public Reflectors Q { get; }

    /// <summary>The first row that is still active when a column is finished.</summary>
    private static int FirstRow(int column) => Math.Max(column, 0) / Strip * Strip;

    private void Reduce(Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int n = H.Columns;
        Reflection pending = new(n, H.IsReal, frame), next = new(n, H.IsReal, frame);
        var sums = new PlanarMatrix(n, (n + ColumnBatch - 1) / ColumnBatch, H.IsReal, frame);
        Span<Complex> x = frame.Take<Complex>(n);
        SplitMix.FillStart(x, 0);
        Q.Add(0, x);
        for (int r = 0; r < n; r++)
        {
            Begin(next.Vectors, r, x);
            workspace.InBatches(n - r, ColumnBatch, 4.0 * (n - r), new ActiveColumns(H, r, pending, next, sums));
            Complete(next.Vectors, r, sums);
            FinishColumn(next.Vectors, r, x);
            (pending, next) = (next, pending);
        }
    }

    private static void Begin(PlanarMatrix reflection, int r, ReadOnlySpan<Complex> v)
    {
        reflection.ClearColumn(Reflection.V);
        for (int i = r; i < v.Length; i++)
        {
            reflection[i, Reflection.V] = v[i];
        }
    }

    /// <summary>From Av and vᴴA: p = −τAv and wᵀ = −conj(τ) (vᴴA + vᴴp vᴴ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Complete(PlanarMatrix reflection, int r, PlanarMatrix sums)
    {
        int n = H.Columns, batches = (n - r + ColumnBatch - 1) / ColumnBatch;
        Complex factor = -Q.Tau(r), overlap = default;
        for (int i = FirstRow(r - 1); i < n; i++)
        {
            Complex sum = sums[i, 0];
            for (int batch = 1; batch < batches; batch++)
            {
                sum += sums[i, batch];
            }

            reflection[i, Reflection.P] = sum *= factor;
            overlap += Complex.Conjugate(reflection[i, Reflection.V]) * sum;
        }

        for (int j = r; j < n; j++)
        {
            reflection[j, Reflection.W] =
                Complex.Conjugate(factor) * (reflection[j, Reflection.W] + (overlap * Complex.Conjugate(reflection[j, Reflection.V])));
        }
    }

    /// <summary>Applies reflection r to column r, and makes the next reflector, with its v in x, of what lies below the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishColumn(PlanarMatrix reflection, int r, Span<Complex> x)
    {
        PlanarMatrix h = H;
        Complex w = reflection[r, Reflection.W];
        for (int i = FirstRow(r); i < x.Length; i++)
        {
            x[i] = h[i, r] + reflection[i, Reflection.P] + (reflection[i, Reflection.V] * w);
            h[i, r] = i <= r ? x[i] : default;
        }

        if (r + 1 < x.Length)
        {
            h[r + 1, r] = Q.Add(r + 1, x[(r + 1)..]);
        }
    }

    /// <summary>Each batch of columns has a sum of its own.</summary>
    private readonly struct ActiveColumns(PlanarMatrix h, int r, Reflection pending, Reflection next, PlanarMatrix sums) : IBatchWork
    {
        public void Run(int first, int count, Workspace workspace)
        {
            sums.ClearColumn(first / ColumnBatch);
            Fields.Run(new TrailingUpdate(h, FirstRow(r - 1), r + first, count, pending, next, sums.Column(first / ColumnBatch)));
        }
    }

    private readonly struct RowsLeftBehind(PlanarMatrix h, Reflectors q) : IBatchWork
    {
        public void Run(int first, int count, Workspace workspace)
        {
            using Scratch.Frame frame = workspace.Open();
            var strip = new PlanarMatrix(Strip, h.Columns, h.IsReal, frame);
            for (int row = first; row < first + count; row += Strip)
            {
                Copy(h, row, strip, 0, firstColumn: row + Strip);
                q.MultiplyRows(strip, row + Strip);
                Copy(strip, 0, h, row, firstColumn: row + Strip);
            }
        }

        private static void Copy(PlanarMatrix source, int from, PlanarMatrix destination, int to, int firstColumn)
        {
            for (int j = firstColumn; j < source.Columns; j++)
            {
                for (int i = 0; i < Strip; i++)
                {
                    destination[to + i, j] = source[from + i, j];
                }
            }
        }
    }
}
