namespace LapackPseudo.Solver;

/// <summary>
/// The Möbius transform (A, B) → (cA + sB, cB − sA). It moves the eigenvalues of a pencil and keeps its eigenvectors.
/// A sine of 0 changes nothing, and one of 1 reverses the polynomial.
/// </summary>
internal readonly struct Mobius(double sine)
{
    public void Apply(MatrixView a, MatrixView b)
    {
        for (int j = 0; j < a.Columns && sine != 0; j++)
        {
            Rotate(sine, a.Column(j), b.Column(j));
        }
    }

    /// <summary>Takes eigenvalues α/β of the transformed pencil back.</summary>
    public void Undo(Span<Complex> alpha, Span<Complex> beta) => Rotate(-sine, alpha, beta);

    /// <summary>The same for one that is finite.</summary>
    public Complex Undo(Complex value)
    {
        double cosine = Math.Sqrt(1 - (sine * sine));
        return sine == 0 ? value : ((cosine * value) - sine) / (cosine + (sine * value));
    }

    private static void Rotate(double s, Span<Complex> a, Span<Complex> b)
    {
        double c = Math.Sqrt(1 - (s * s));
        for (int i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = ((c * a[i]) + (s * b[i]), (c * b[i]) - (s * a[i]));
        }
    }
}
