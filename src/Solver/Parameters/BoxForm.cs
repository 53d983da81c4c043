namespace LapackPseudo.Solver;

/// <summary>Parameters of low rank, such as springs, dampers and contacts. Each E_kj is a few terms u vᴴ, and the core holds the shares.</summary>
internal sealed class BoxForm : LowRankForm
{
    /// <summary>A sample costs the cube of the rank for each eigenvalue, which beyond this is more than an eigensolve.</summary>
    private const int MostTerms = 40;

    private readonly List<Term> terms;
    private readonly BoxSamples samples;

    private BoxForm(List<Term> terms, BoxSamples samples)
        : base(terms.Count, terms.Count, Math.Sqrt(terms.Max(a => terms.Sum(b => Vectors.Dot(a.Right, b.Right).Abs())))) =>
        (this.terms, this.samples) = (terms, samples);

    public override bool HasFixedFactors => true;

    /// <summary>Null if the rank is not low.</summary>
    public static BoxForm? Of(ParameterBox box, BoxSamples samples, double epsilon)
    {
        List<Term> terms = [];
        foreach ((int k, int power) in box.Terms)
        {
            if (CrossApproximation.Of(box.Changes[k][power], MostTerms - terms.Count) is not { } factors)
            {
                return null;
            }

            foreach ((Complex[] left, Complex[] right) in factors)
            {
                terms.Add(new(k, power, epsilon * box.Tolerances[k] * Vectors.Normalize(left) * Vectors.Normalize(right), left, right));
            }
        }

        return new(terms, samples);
    }

    public override void Factors(double position, MatrixView left, MatrixView weights, MatrixView right, Workspace workspace)
    {
        weights.Clear();
        foreach ((int c, Term term) in terms.Index())
        {
            term.Left.CopyTo(left.Column(c));
            term.Right.CopyTo(right.Column(c));
            weights[term.Power, c] = term.Size;
        }
    }

    public override void Core(double position, MatrixView core, Workspace workspace)
    {
        double[] shares = samples[(int)position];
        core.Clear();
        for (int c = 0; c < terms.Count; c++)
        {
            core[c, c] = shares[terms[c].Parameter];
        }
    }

    /// <summary>Size · z^Power · Left · Rightᴴ, with unit vectors.</summary>
    private sealed record Term(int Parameter, int Power, double Size, Complex[] Left, Complex[] Right);
}
