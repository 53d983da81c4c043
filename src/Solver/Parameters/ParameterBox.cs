namespace LapackPseudo.Solver;

/// <summary>
/// The perturbations Σ t_k E_k(z) with real |t_k| ≤ ε τ_k. A point of the box is given by its shares s_k = t_k/τ_k, so its size ε is
/// the largest |s_k|.
/// </summary>
/// <param name="changes">The E_k, in the solver's units.</param>
/// <param name="tolerances">The τ_k.</param>
internal sealed class ParameterBox(SparsePolynomial[] changes, double[] tolerances)
{
    public int Count => changes.Length;

    public SparsePolynomial[] Changes => changes;

    public double[] Tolerances => tolerances;

    public int Degree => changes[0].Degree;

    /// <summary>Σ τ_k ‖E_kj‖ for each power j: the least ball of weights that is sure to hold the box.</summary>
    public double[] Weights => field ??=
        [.. Enumerable.Range(0, Degree + 1).Select(j => changes.Select((change, k) => tolerances[k] * change.Norms[j]).Sum())];

    /// <summary>The parameter and the power of each E_kj that is not zero.</summary>
    public (int Parameter, int Power)[] Terms => field ??=
        [.. changes.SelectMany((change, k) => Enumerable.Range(0, Degree + 1).Where(j => change[j].Count > 0).Select(j => (k, j)))];

    /// <summary>The rows in which some E_k has an entry, ascending.</summary>
    public int[] Rows => field ??= [.. Terms.SelectMany(term => changes[term.Parameter][term.Power].Rows).Distinct().Order()];

    public static double SizeOf(double[] shares) => shares.Max(Math.Abs);

    /// <summary>The band that holds a polynomial under every perturbation.</summary>
    public Band BandWith(Band band) => changes.Aggregate(band, (all, change) => all.Union(change.Band));

    /// <summary>Adds the perturbation to a polynomial whose band holds it, with no rounding error if there are tails.</summary>
    public void AddTo(Polynomial q, ReadOnlySpan<double> shares, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> term = frame.Take<Complex>(q.Band.Length);
        foreach ((int k, int power) in Terms)
        {
            term.Clear();
            changes[k][power].CopyTo(q.Band, term);
            q.Add(power, shares[k] * tolerances[k], term);
        }
    }

    /// <summary>destination_i = E_k(λ_i) x_i for each column, scaled.</summary>
    public void Images(int k, ReadOnlySpan<Eigenvalue> items, MatrixView x, MatrixView destination, bool extended, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView product = frame.Matrix(x.Rows, x.Columns);
        Span<Complex> powers = frame.Take<Complex>(Degree + 1);
        destination.Clear();
        for (int j = 0; j <= Degree; j++)
        {
            if (changes[k][j].Count == 0)
            {
                continue;
            }

            workspace.ThrowIfCancelled();
            changes[k].Multiply(Op.None, j, x, product, extended, workspace);
            for (int i = 0; i < x.Columns; i++)
            {
                Powers.Fill(items[i].Value, powers);
                Vectors.AddScaled(powers[j], product.Column(i), destination.Column(i));
            }
        }
    }
}
