namespace LapackPseudo.Solver;

/// <summary>
/// One of a family of nested curves z(t): the boundary of a stable region, or a line or circle that probes a pseudospectrum.
/// </summary>
internal abstract record Boundary(double Position)
{
    public abstract Complex At(double t);

    /// <summary>The parameter of the nearest point.</summary>
    public abstract double ParameterOf(Complex z);

    /// <summary>The position of the member of the family that passes through z.</summary>
    public abstract double PositionOf(Complex z);

    /// <summary>The outward unit normal of that member.</summary>
    public abstract Complex Normal(Complex z);

    /// <summary>The change of parameter that covers a distance.</summary>
    public abstract double Width(double distance);

    /// <summary>The points on an axis of symmetry, where a perturbation that keeps the symmetry has one condition less to meet.</summary>
    public abstract Complex[] SpecialPoints { get; }

    /// <summary>Whether z and its conjugate always have one position, so that half the spectrum of a real polynomial speaks for all.</summary>
    public abstract bool IsOwnConjugate { get; }

    /// <summary>
    /// The parameters at which a singular value of P(z)/ω(|z|) equals the level, as far as rounding leaves them real. Some are
    /// superfluous: those of the level set's complex continuation, which come in conjugate pairs.
    /// </summary>
    public abstract Complex[] Crossings(Admissible admissible, double level, Workspace workspace);

    /// <summary>Ascending parameters that add the ends of the curve to some crossings.</summary>
    public abstract List<double> WithEnds(IEnumerable<double> crossings);

    /// <summary>The signed distance from the curve, negative inside.</summary>
    public double Offset(Complex z) => PositionOf(z) - Position;

    /// <summary>The same for a point so near the curve that its tail matters.</summary>
    public abstract double ExactOffset(Extended z);

    public Complex Nearest(Complex z) =>
        z.Imaginary == 0 && IsOwnConjugate ? SpecialPoints.MinBy(point => (point - z).Abs()) : At(ParameterOf(z));
}

/// <summary>|z| = Position, by angle.</summary>
internal sealed record Circle(double Position) : Boundary(Position)
{
    public override Complex[] SpecialPoints => [Position, -Position];

    public override bool IsOwnConjugate => true;

    public override Complex At(double t) => Complex.FromPolarCoordinates(Position, t);

    public override double ParameterOf(Complex z) => z.Phase;

    public override double PositionOf(Complex z) => z.Abs();

    public override double ExactOffset(Extended z) =>
        ((z * z.Conjugate()) + ((Extended)(Complex)Position * (Complex)(-Position))).Head.Real / (z.Head.Abs() + Position);

    public override Complex Normal(Complex z) => Vectors.Phase(z);

    public override double Width(double distance) => distance < Position ? distance / Position : 1;

    public override List<double> WithEnds(IEnumerable<double> crossings) => [.. crossings.Concat([0, Math.PI, -Math.PI]).Order()];

    /// <summary>With z = ru and |u| = 1, u^m P(z)ᴴ = Σ A_jᴴ r^j u^{m−j}, and ω is constant.</summary>
    public override Complex[] Crossings(Admissible admissible, double level, Workspace workspace)
    {
        int m = admissible.Polynomial.Degree;
        Complex[] powers = new Complex[m + 1];
        Powers.Fill(Position, powers);
        Complex[][] upper = [.. powers.Select((power, j) => Monomial(power, j))];
        Complex[][] lower = [.. powers.Select((power, j) => Monomial(power, m - j))];
        double height = level * admissible.WeightAt(Position);
        return [.. LevelPolynomial.Roots(admissible.Polynomial, upper, lower, Monomial(height, 0), Monomial(height, m), workspace)
            .Where(root => Math.Abs(root.Value.Abs() - 1) <= root.Slack).Select(root => -Complex.ImaginaryOne * Complex.Log(root.Value))];

        Complex[] Monomial(Complex factor, int power) => [.. Enumerable.Range(0, m + 1).Select(k => k == power ? factor : 0)];
    }
}
