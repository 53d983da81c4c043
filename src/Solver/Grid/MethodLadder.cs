namespace LapackPseudo.Solver;

/// <summary>
/// Chooses the methods that points go through, cheapest first. Costs are rough processor cycles, as in <see cref="Costs"/>.
/// </summary>
internal static class MethodLadder
{
    /// <summary>The Lanczos steps of a point whose smallest singular values stand apart.</summary>
    private const int UsualSteps = 20;

    private const int WidestBisected = 9;

    /// <summary>For about so many points, of about this modulus.</summary>
    public static PointMethod[] For(StoredPolynomial polynomial, double count, double modulus, Workspace workspace)
    {
        (Band band, double n, double size) = (polynomial.Band, polynomial.Order, polynomial.View.Size);
        double width = Math.Min(band.Width, n), triangle = width * (n - (width / 2));
        double rotations = Math.Min((band.Upper + 1) * n * (band.Lower + 1 + (band.Upper / 2.0)), n * n * n / 3);

        // Beyond the caches, eight factors at once are bound by memory.
        double traffic = triangle < 1e3 ? 1 : triangle < 2e5 ? 1.5 : 8;
        double qr = (traffic * (rotations + (UsualSteps * 0.5 * triangle))) + (0.4 * polynomial.Degree * n * width);
        double svd = band.IsNarrow ? 30 * n * n * (width + 1) : ((2.5 * n) + 300) * n * n;
        double step = 0.3 * ((size * size / 2) + (SchurForm.IsMatrix(polynomial.View) ? 0 : n * ((2 * size) - n))) + (8 * size);
        double next = Math.Min(qr, svd);

        List<PointMethod> methods = [];
        if (band.IsNarrow && band.Width <= WidestBisected)
        {
            methods.Add(new BisectionMethod(polynomial));
        }
        else if ((UsualSteps * step) + (25 * size * size * size / count) < next)
        {
            // A slow point moves on once it has cost somewhat more than the next method usually does.
            int mostSteps = (int)Math.Clamp(1.5 * next / step, 3 * UsualSteps, 2000);
            double cholesky = n * n * ((0.22 * n) + 15 + (0.5 * Math.Pow(polynomial.Degree + 1, 2)));
            if (cholesky < next && ForClusters(polynomial.View, modulus, (int)Math.Max(cholesky / step, 2 * UsualSteps), workspace) is { } first)
            {
                methods.AddRange(first, new DeferredMethod("schur", Schur));
            }
            else if (Schur(workspace) is { } schur)
            {
                methods.Add(schur);
            }

            SchurMethod? Schur(Workspace own) =>
                SchurForm.Of(polynomial.View, modulus, own) is { } form ? new(form, band.Order, mostSteps) : null;
        }

        if (qr < svd)
        {
            Limits.RequireMemory(16.0 * Lanes.Widest * n * width, $"A grid of order {band.Order} and bandwidth {width}");
            methods.Add(new QrMethod(polynomial));
        }

        return [.. methods];
    }

    /// <summary>Null unless most of a few points on a spiral need more Lanczos steps than this.</summary>
    private static CholeskyMethod? ForClusters(Polynomial p, double modulus, int steps, Workspace workspace)
    {
        Complex[] points = [.. Enumerable.Range(0, 8).Select(k => Complex.FromPolarCoordinates(modulus * (k + 2) / 6, 0.5 + (2.4 * k)))];
        var method = new CholeskyMethod(p, workspace);
        return method.CountSlow(points, steps, workspace) > points.Length / 2 ? method : null;
    }
}
