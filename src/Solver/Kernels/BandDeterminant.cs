namespace LapackPseudo.Solver;

/// <summary>
/// f(z) = det of a diagonal block of P(z), differentiated along with its elimination, one z in each lane.
/// Both kernels are backward stable, so a converged root is an eigenvalue of a nearby polynomial.
/// </summary>
internal readonly unsafe ref struct BandDeterminant(Polynomial p, int first, int order) : INewton
{
    private readonly Polynomial p = p;

    public BandDeterminant(Polynomial p)
        : this(p, 0, p.Order)
    {
    }

    public void Corrections(SplitArray points, int count, SplitArray corrections, Workspace workspace)
    {
        fixed (Complex* entries = p.Entries)
        {
            var block = new BandBlock(entries + p.Band.Index(first, first), p.Band, order, p.Degree);
            if (p.Band.Lower == 1 && p.Band.Upper == 1)
            {
                Lanes.Run(new TridiagonalKernel(block, points, count, corrections, workspace));
            }
            else
            {
                Lanes.Run(new EliminationKernel(block, points, count, corrections, workspace));
            }
        }
    }
}
