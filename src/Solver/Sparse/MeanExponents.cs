namespace LapackPseudo.Solver;

/// <summary>
/// The factors of the rows and columns that bring the nonzeros of a polynomial nearest to one size, by least squares on their logarithms.
/// No change of units alters the result, and it also balances parts that only a small coupling joins, which sums would not see.
/// A. R. Curtis and J. K. Reid, On the automatic scaling of matrices for Gaussian elimination, J. Inst. Math. Appl. 10 (1972).
/// </summary>
internal static class MeanExponents
{
    private const int MostSteps = 80;

    /// <summary>The modes that matter lie about so many powers of two below the modulus at which all coefficients count.</summary>
    private const int LowModes = 8;

    /// <summary>Writes the factors. The unknowns are the exponents of the rows, and then those of the columns.</summary>
    public static void Centre(SparsePolynomial p, double[] rows, double[] columns)
    {
        int n = p.Order;
        double[] counts = new double[2 * n], residual = new double[2 * n], exponents = new double[2 * n], direction = new double[2 * n];
        double root = Math.Log2(p.TypicalModulus(1));
        SparseMatrix[] leading = [.. Enumerable.Range(0, p.Degree + 1).Select(power => p[power].Ones((i, j) => Leads(p, power, i, j, root)))];
        ForEachEntry(leading, (power, i, j) =>
        {
            double size = Math.Log2(p[power][i, j].Abs1()) + (power * root);
            (counts[i], counts[n + j], residual[i], residual[n + j]) = (counts[i] + 1, counts[n + j] + 1, residual[i] - size, residual[n + j] - size);
        });

        // Conjugate gradients on the normal equations, until a mean exponent is off by a small share of a bit.
        double[] image = new double[2 * n];
        for ((int step, double before) = (0, double.PositiveInfinity); step < MostSteps; step++)
        {
            (double square, double worst) = (0, 0);
            for (int k = 0; k < 2 * n; k++)
            {
                double mean = residual[k] / Math.Max(counts[k], 1);
                (square, worst) = (square + (residual[k] * mean), Math.Max(worst, Math.Abs(mean)));
            }

            if (worst < 0.01)
            {
                break;
            }

            for (int k = 0; k < 2 * n; k++)
            {
                direction[k] = (residual[k] / Math.Max(counts[k], 1)) + (square / before * direction[k]);
            }

            double length = square / Multiply(leading, direction, image);
            for (int k = 0; k < 2 * n; k++)
            {
                (exponents[k], residual[k]) = (exponents[k] + (length * direction[k]), residual[k] - (length * image[k]));
            }

            before = square;
        }

        for (int i = 0; i < n; i++)
        {
            (rows[i], columns[i]) = (double.Exp2(Math.Clamp(exponents[i], -400, 400)), double.Exp2(Math.Clamp(exponents[n + i], -400, 400)));
        }
    }

    /// <summary>
    /// Each position counts once, with its largest term. A small one may be far from symmetric, as damping with a gyroscopic part is.
    /// To even that out, the factors would grow exponentially along a mesh, and leave the modes with no digits.
    /// </summary>
    private static bool Leads(SparsePolynomial p, int power, int i, int j, double root)
    {
        double own = p[power][i, j].Abs1();
        for (int other = 0; other <= p.Degree; other++)
        {
            if (other != power && p[other][i, j].Abs1() is > 0 and var size && Math.Log2(size / own) > (power - other) * (root - LowModes))
            {
                return false;
            }
        }

        return true;
    }

    private static void ForEachEntry(SparseMatrix[] patterns, Action<int, int, int> visit)
    {
        foreach ((int power, SparseMatrix a) in patterns.Index())
        {
            for (int j = 0; j < a.Order; j++)
            {
                for (int entry = a.Starts[j]; entry < a.Starts[j + 1]; entry++)
                {
                    visit(power, a.Rows[entry], j);
                }
            }
        }
    }

    /// <summary>The matrix of the normal equations times x. Returns the product of that with x.</summary>
    private static double Multiply(SparseMatrix[] patterns, double[] x, double[] image)
    {
        (int n, double square) = (patterns[0].Order, 0);
        Array.Clear(image);
        foreach (SparseMatrix a in patterns)
        {
            for (int j = 0; j < n; j++)
            {
                foreach (int i in a.Rows.AsSpan(a.Starts[j]..a.Starts[j + 1]))
                {
                    double sum = x[i] + x[n + j];
                    (image[i], image[n + j], square) = (image[i] + sum, image[n + j] + sum, square + (sum * sum));
                }
            }
        }

        return square;
    }
}
