using System.Runtime.InteropServices;

namespace LapackPseudo.Solver;

/// <summary>P(σ)⁻¹ and its adjoint, from one sparse factorization. Threads may share it.</summary>
internal sealed class ShiftedInverse(Factorizer factorizer, Complex shift, SparseFactors factors, bool real, Equilibration? units) : IDisposable
{
    /// <summary>Enough to bring an error of a quarter down to rounding.</summary>
    private const int MostRefinements = 26;

    public Factorizer Factorizer => factorizer;

    public SparsePolynomial Polynomial => factorizer.Polynomial;

    /// <summary>The library that made the factors.</summary>
    public string Library => factors.Library;

    public Complex Shift => shift;

    /// <summary>How many vectors take about twice as long as one.</summary>
    public int CheapBlock => factors.CheapBlock;

    /// <summary>Whether solves are refined, and products formed, in extended precision. Stiff penalties need that.</summary>
    public bool IsCareful { get; set; }

    public Equilibration? Equilibration => units;

    /// <summary>The size that the units give to each entry of a right vector, or of a left one; null if all are alike.</summary>
    public double[]? Units(Op op) => op == Op.None ? units?.Columns : units?.Rows;

    /// <summary>b = op(P(σ))⁻¹ b.</summary>
    public void Solve(Op op, MatrixView b, Workspace workspace)
    {
        if (!IsCareful)
        {
            SolveOnce(op, b, workspace);
            return;
        }

        using Scratch.Frame frame = workspace.Open();
        MatrixView given = frame.Copy(b), correction = frame.Matrix(b.Rows, b.Columns);
        SolveOnce(op, b, workspace);
        for ((int step, double before) = (0, 1); step < MostRefinements; step++)
        {
            double change = 0;
            Residual(op, given, b, correction, workspace);
            SolveOnce(op, correction, workspace);
            for (int k = 0; k < b.Columns; k++)
            {
                Vectors.AddScaled(1, correction.Column(k), b.Column(k));
                change = double.MaxNumber(change, Weighted.Norm(correction.Column(k), Units(op)) / Weighted.Norm(b.Column(k), Units(op)));
            }

            // The next correction would be smaller by the same factor as this one.
            if (!(change * (change / before) > Vectors.Epsilon && change < before / 2))
            {
                break;
            }

            before = change;
        }
    }

    /// <summary>residual = b − op(P(σ)) x, in extended precision.</summary>
    public void Residual(Op op, MatrixView b, MatrixView x, MatrixView residual, Workspace workspace)
    {
        for (int k = 0; k < b.Columns; k++)
        {
            Polynomial.MultiplyAt(op, shift, x.Column(k), residual.Column(k), workspace);
            Vectors.Scale(-1, residual.Column(k), residual.Column(k));
            Vectors.AddScaled(1, b.Column(k), residual.Column(k));
        }
    }

    /// <summary>Random right-hand sides, of the size that the units of the equations give. They are real if the matrix is.</summary>
    public void FillRandom(Op op, MatrixView b, long stream)
    {
        var random = new SplitMix(op == Op.None ? 0 : 1, stream);
        double[]? factors = op == Op.None ? units?.Rows : units?.Columns;
        for (int k = 0; k < b.Columns; k++)
        {
            Span<Complex> column = b.Column(k);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = new Complex(random.NextUniform(), real ? 0 : random.NextUniform()) * (factors is null ? 1 : 1 / factors[i]);
            }
        }
    }

    public void Dispose() => factors.Dispose();

    /// <summary>The factors are those of R P(σ) C, and the adjoint is the transpose between two conjugations.</summary>
    private void SolveOnce(Op op, MatrixView b, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        if (b.IsEmpty)
        {
            return;
        }

        Rescale(op, b, op == Op.None ? units?.Rows : units?.Columns);
        if (real)
        {
            SolveParts(op, b, workspace);
        }
        else
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(b.Stride, b.Rows);
            factors.Solve(op == Op.Adjoint, MemoryMarshal.Cast<Complex, double>(b.Data), b.Columns);
        }

        Rescale(op, b, Units(op));
    }

    private void Rescale(Op op, MatrixView b, double[]? sizes)
    {
        Weighted.Multiply(b, sizes);
        for (int k = 0; k < b.Columns && op == Op.Adjoint && !real; k++)
        {
            Vectors.Conjugate(b.Column(k), b.Column(k));
        }
    }

    /// <summary>Real factors take the real parts, and then the imaginary ones if there are any.</summary>
    private void SolveParts(Op op, MatrixView b, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (int n, int parts) = (b.Rows, b.IsReal() ? 1 : 2);
        Span<double> columns = frame.Take<double>(checked(parts * b.Columns * n));
        for (int k = 0; k < parts * b.Columns; k++)
        {
            Span<double> from = MemoryMarshal.Cast<Complex, double>(b.Column(k / parts)), to = columns.Slice(k * n, n);
            for (int i = 0, part = k % parts; i < to.Length; i++)
            {
                to[i] = from[(2 * i) + part];
            }
        }

        factors.Solve(op == Op.Adjoint, columns, parts * b.Columns);
        for (int k = 0; k < parts * b.Columns; k++)
        {
            Span<double> from = columns.Slice(k * n, n), to = MemoryMarshal.Cast<Complex, double>(b.Column(k / parts));
            for (int i = 0, part = k % parts; i < from.Length; i++)
            {
                to[(2 * i) + part] = from[i];
            }
        }
    }
}
