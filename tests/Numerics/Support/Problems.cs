namespace LapackPseudo.Tests;

/// <summary>Seeded test polynomials, and the plain matrix arithmetic that builds them.</summary>
internal static class Problems
{
    public static Complex[,] Matrix(int n, Func<int, int, Complex> entry)
    {
        var a = new Complex[n, n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                a[i, j] = entry(i, j);
            }
        }

        return a;
    }

    public static Complex[,] Diagonal(params Complex[] entries) => Matrix(entries.Length, (i, j) => i == j ? entries[i] : 0);

    public static Complex[,] Identity(int n) => Matrix(n, (i, j) => i == j ? 1 : 0);

    public static Complex[,] Grcar(int n) => Matrix(n, (i, j) => i == j + 1 ? -1 : j >= i && j <= i + 3 ? 1 : 0);

    public static Complex[,] Dense(Random random, int n, bool real = false, int band = int.MaxValue) => Matrix(n, (i, j) =>
        Math.Abs(i - j) > band ? 0 : new Complex((2 * random.NextDouble()) - 1, real ? 0 : (2 * random.NextDouble()) - 1));

    /// <summary>A product of two reflections.</summary>
    public static Complex[,] Unitary(Random random, int n, bool real)
    {
        return Times(Reflection(), Reflection());

        Complex[,] Reflection()
        {
            Complex[,] v = Dense(random, n, real);
            double squared = Enumerable.Range(0, n).Sum(i => Math.Pow(v[i, 0].Magnitude, 2));
            return Matrix(n, (i, j) => (i == j ? 1 : 0) - (2 * v[i, 0] * Complex.Conjugate(v[j, 0]) / squared));
        }
    }

    public static Complex[,] Times(Complex[,] a, Complex[,] b) => Matrix(a.GetLength(0), (i, j) =>
    {
        Complex sum = 0;
        for (int k = 0; k < a.GetLength(0); k++)
        {
            sum += a[i, k] * b[k, j];
        }

        return sum;
    });

    public static Complex[,] Times(Complex factor, Complex[,] a) => Matrix(a.GetLength(0), (i, j) => factor * a[i, j]);

    public static Complex[][,] Coefficients(int seed, int n, int degree, bool real = false, int band = int.MaxValue)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, degree + 1).Select(_ => Dense(random, n, real, band))];
    }

    public static MatrixPolynomial Random(int seed, int n, int degree, bool real = false, int band = int.MaxValue) =>
        new(Coefficients(seed, n, degree, real, band));

    /// <summary>A random polynomial whose coefficients are multiplied by the given factors.</summary>
    public static MatrixPolynomial Scaled(int seed, int n, bool real, params double[] factors) =>
        new([.. Coefficients(seed, n, factors.Length - 1, real).Select((a, j) => Times(factors[j], a))]);

    /// <summary>U P V with random unitary U and V: the same eigenvalues, and no zero entry to show them.</summary>
    public static MatrixPolynomial Hidden(int seed, bool real, params Complex[][,] coefficients)
    {
        var random = new Random(seed);
        int n = coefficients[0].GetLength(0);
        Complex[,] u = Unitary(random, n, real), v = Unitary(random, n, real);
        return new([.. coefficients.Select(a => Times(u, Times(a, v)))]);
    }

    public static Complex[] ColumnMajor(Complex[][,] p)
    {
        int n = p[0].GetLength(0);
        return [.. Enumerable.Range(0, n * n * p.Length).Select(k => p[k / n / n][k % n, k / n % n])];
    }

    public static Complex[][,] Arrays(MatrixPolynomial p) =>
        [.. Enumerable.Range(0, p.Degree + 1).Select(power => Matrix(p.Order, (i, j) => p[power, i, j]))];

    public static Sensitivity Relative(MatrixPolynomial p, string structure = "full") =>
        p.Eigensystem().Sensitivity(PerturbationModel.Relative(p, [.. structure.Split(',').Select(Structure.Parse)]));
}
