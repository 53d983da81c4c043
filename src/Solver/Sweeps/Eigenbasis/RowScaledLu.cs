namespace LapackPseudo.Solver;

/// <summary>The LU factors of a full matrix whose rows are first brought to one size, so that their units move no pivot.</summary>
internal readonly ref struct RowScaledLu
{
    private readonly MatrixView factors;
    private readonly Span<int> pivots;
    private readonly Span<double> scales;

    /// <summary>Overwrites the matrix.</summary>
    public RowScaledLu(MatrixView matrix, Scratch.Frame frame, Workspace workspace)
    {
        factors = matrix;
        pivots = frame.Take<int>(matrix.Rows);
        scales = frame.Take<double>(matrix.Rows);
        for (int i = 0; i < matrix.Rows; i++)
        {
            scales[i] = 1 / matrix.Block(i, 0, 1, matrix.Columns).Norm();
        }

        Scale(matrix);
        IsRegular = matrix.IsFinite() && workspace.Lapack.FactorLu(matrix, pivots, workspace.Scratch);
    }

    public bool IsRegular { get; }

    public void Solve(MatrixView sides, Workspace workspace)
    {
        Scale(sides);
        workspace.Lapack.SolveLu(Op.None, factors, pivots, sides, workspace.Scratch);
    }

    private void Scale(MatrixView matrix)
    {
        for (int j = 0; j < matrix.Columns; j++)
        {
            Span<Complex> column = matrix.Column(j);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = new(scales[i] * column[i].Real, scales[i] * column[i].Imaginary);
            }
        }
    }
}
