namespace LapackPseudo.Solver;

/// <summary>The 2 × 2 matrix [A, B; C, D]. A scalar stands in A alone.</summary>
internal readonly record struct Block(Complex A, Complex B, Complex C, Complex D)
{
    public Complex Determinant => (A * D) - (B * C);

    /// <summary>The gradient of the determinant.</summary>
    public Block Cofactors => new(D, -C, -B, A);

    public Block Conjugate => Of(2, this, static (block, a, b) => Complex.Conjugate(block[a, b]));

    public double Norm => Vectors.Norm([A, B, C, D]);

    public Complex this[int row, int column] => row == 0 ? (column == 0 ? A : B) : (column == 0 ? C : D);

    public static Block operator +(Block x, Block y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    public static Block operator *(Complex factor, Block x) => new(factor * x.A, factor * x.B, factor * x.C, factor * x.D);

    /// <summary>Yᴴ X, for one or two columns.</summary>
    public static Block Inner(Complex[][] y, Complex[][] x) =>
        Of(x.Length, (y, x), static (pair, a, b) => Vectors.Dot(pair.y[a], pair.x[b]));

    /// <summary>The sum of the products of corresponding entries.</summary>
    public Complex Pair(Block other) => (A * other.A) + (B * other.B) + (C * other.C) + (D * other.D);

    private static Block Of<T>(int order, T state, Func<T, int, int, Complex> entry) => order == 1
        ? new(entry(state, 0, 0), 0, 0, 0)
        : new(entry(state, 0, 0), entry(state, 0, 1), entry(state, 1, 0), entry(state, 1, 1));
}
