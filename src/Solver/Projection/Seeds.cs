namespace LapackPseudo.Solver;

/// <summary>The first reduced model of a neighbourhood. It has every eigenvalue within some distance of the target, as often as P has.</summary>
internal static class Seeds
{
    /// <param name="found">The vectors and the factorization.</param>
    /// <param name="radius">That distance.</param>
    /// <param name="extended">Whether to form the products with the coefficients in extended precision in any case.</param>
    /// <param name="workspace">For the work.</param>
    /// <exception cref="NumericalException">An eigenvalue stays missing.</exception>
    public static ReducedModel Model(Neighbourhood found, double radius, bool extended, Workspace workspace)
    {
        ReducedModel model = OnEigenvectors(found, extended, workspace);
        for (int repairs = 0; Missing(model, found, radius, workspace) is { } value; repairs++)
        {
            model = repairs < found.Count
                ? WithChains(model, found, value, radius, workspace)
                : throw Failures.NoConvergence("The subspace of the selected modes, which are nearly defective,");
        }

        return model;
    }

    private static ReducedModel OnEigenvectors(Neighbourhood found, bool extended, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView x = frame.Copy(found.Right.Vectors.View.ColumnRange(0, found.VectorCount)), y = frame.Matrix(x.Rows, x.Columns);
        for (int k = 0; k < y.Columns; k++)
        {
            found.CopyLeft(k, y.Column(k));
        }

        if (found.Inverse.Polynomial.IsReal && found.Target.Imaginary == 0)
        {
            x = RealSpan(x, frame);
            y = RealSpan(y, frame);
        }

        return ReducedModel.Empty(found.Inverse, extended, workspace).Enlarged(x, y, Tolerance.DependentSeed, workspace);
    }

    /// <summary>An eigenvalue that finds no partner among those of the model; null if all do.</summary>
    private static Complex? Missing(ReducedModel model, Neighbourhood found, double radius, Workspace workspace)
    {
        if (model.Dimension == 0 || model.Dimension == model.Right.Length)
        {
            return null;
        }

        List<Complex> open = [.. new ReducedPolynomial(model, new(0, found.Inverse.Polynomial.Degree + 1), workspace).Around(found, radius)];
        double slack = Tolerance.SeedValue * found.Scale(radius);
        for (int k = 0; k < found.Count && (found.Right.Values[k] - found.Target).Abs() <= radius + slack; k++)
        {
            Complex value = found.Right.Values[k], partner = open.DefaultIfEmpty(Complex.Infinity).MinBy(z => (z - value).Abs());
            if (!((partner - value).Abs() <= slack + (2 * found.Right.Rings[k]) && open.Remove(partner)))
            {
                return value;
            }
        }

        return null;
    }

    /// <summary>
    /// The eigenvectors of a nearly defective eigenvalue are nearly parallel, and do not span its invariant subspace. The first few
    /// derivatives of P(z)⁻¹ do, at a point beside it.
    /// </summary>
    private static ReducedModel WithChains(ReducedModel model, Neighbourhood found, Complex value, double radius, Workspace workspace)
    {
        double slack = Tolerance.SeedValue * found.Scale(radius);
        int copies = found.Right.Values.Count(z => (z - value).Abs() <= 4 * slack);
        using ShiftedInverse beside = found.Inverse.Factorizer.At(value + Complex.FromPolarCoordinates(8 * slack, 0.7), workspace)
            ?? throw Failures.SingularPolynomial();
        using Scratch.Frame frame = workspace.Open();
        MatrixView x = frame.Matrix(model.Right.Length, Math.Max(2, copies)), y = frame.Matrix(x.Rows, x.Columns);
        Chain(beside, Op.None, x, -model.Dimension, workspace);
        Chain(beside, Op.Adjoint, y, -model.Dimension, workspace);
        return model.Enlarged(x, y, Tolerance.DependentCorrection, workspace);
    }

    /// <summary>x_k = P(σ)⁻¹P′(σ) x_{k−1}, after a first step from a random load.</summary>
    private static void Chain(ShiftedInverse inverse, Op op, MatrixView chain, long stream, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView last = frame.Matrix(chain.Rows, 1), term = frame.Matrix(chain.Rows, 1);
        Complex shift = op == Op.None ? inverse.Shift : Complex.Conjugate(inverse.Shift);
        inverse.FillRandom(op, last, stream);
        inverse.Solve(op, last, workspace);
        chain.Clear();
        for (int k = 0; k < chain.Columns; k++)
        {
            Vectors.Normalize(last.Data);
            for (int j = 1; j <= inverse.Polynomial.Degree; j++)
            {
                inverse.Polynomial.Multiply(op, j, last, term, extended: true, workspace);
                Vectors.AddScaled(j * Powers.Raise(shift, j - 1), term.Data, chain.Column(k));
            }

            inverse.Solve(op, chain.ColumnRange(k, 1), workspace);
            chain.Column(k).CopyTo(last.Data);
        }
    }

    /// <summary>
    /// Two real vectors for each given one, which span it and its conjugate. A symmetric problem then stays symmetric and definite, and
    /// gets no spurious eigenvalues. Both have the full length, so that the imaginary part of a real mode counts as the noise that it is.
    /// </summary>
    private static MatrixView RealSpan(MatrixView vectors, Scratch.Frame frame)
    {
        MatrixView real = frame.Matrix(vectors.Rows, 2 * vectors.Columns);
        for (int k = 0; k < vectors.Columns; k++)
        {
            Span<Complex> x = vectors.Column(k);
            Complex square = 0;
            foreach (Complex entry in x)
            {
                square += entry * entry;
            }

            Vectors.Scale(Complex.FromPolarCoordinates(1, -square.Phase / 2), x, x);
            for (int i = 0; i < x.Length; i++)
            {
                (real[i, 2 * k], real[i, (2 * k) + 1]) = (x[i].Real + x[i].Imaginary, x[i].Real - x[i].Imaginary);
            }
        }

        return real;
    }
}
