namespace LapackPseudo.Solver;

/// <summary>
/// One member of a family, solved by an eigensolve. Where P has infinite eigenvalues it tells how many the perturbations make finite,
/// which no backward error can: that is small at every point far enough out.
/// </summary>
/// <param name="Family">What it is a member of.</param>
/// <param name="Sample">Its number.</param>
/// <param name="Spectrum">By ascending modulus.</param>
internal sealed record Specimen(Family Family, int Sample, Complex[] Spectrum)
{
    /// <summary>The eigenvalues that have come in from infinity, taken to be the largest.</summary>
    public ReadOnlySpan<Complex> Freed => Spectrum.AsSpan(Family.Eigen.Count);

    /// <summary>Null if it cannot speak for the rest, as at a right angle, where a real perturbation can vanish.</summary>
    public static Specimen? Of(Family family, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int sample = (int)(0.42 * family.Samples);
        if (!family.AreMembersAlike || (family.IsCurve && 4L * sample % family.Samples == 0))
        {
            return null;
        }

        Span<Complex> room = frame.Take<Complex>(family.SpectrumLength);
        int count = family.Solve(family.PositionOf(sample), room, workspace);
        return count < family.Eigen.Count ? null : new(family, sample, [.. room[..count].ToArray().OrderBy(z => z.Abs())]);
    }

    /// <summary>Without the freed eigenvalues so far beyond the first that rounding of Δ_m may have made them; null if there are none.</summary>
    public Specimen? WithoutRounding() => !Freed.IsEmpty && Freed[0].Abs() * Tolerance.FreedByRounding is var limit && Freed[^1].Abs() > limit
        ? this with { Spectrum = Array.FindAll(Spectrum, z => z.Abs() <= limit) }
        : null;

    /// <summary>Whether an engine's roots for it hold the freed eigenvalues, and meet any forward demands short of the remote ones.</summary>
    public bool AgreesWith(Complex[] roots) =>
        Array.TrueForAll(Freed.ToArray(), z => Array.Exists(roots, root => (root - z).Abs() <= Tolerance.FreedRoot * z.Abs()))
        && ForwardAccuracy.Agree(Family, Array.FindAll(Spectrum, z => z.Abs() < Tolerance.RemoteRoot * Family.Eigen.LargestModulus), roots);
}
