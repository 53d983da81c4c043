namespace LapackPseudo.Solver;

/// <summary>How strongly the eigenvalues of a snapshot can act on each other within a cell around it: the moduli Σ h_k |F_k|.</summary>
internal sealed class CellCouplings
{
    private readonly Snapshot snapshot;
    private readonly double[] halves, moduli;

    /// <param name="snapshot">At the centre.</param>
    /// <param name="halves">The h_k: half the width of the cell along each parameter.</param>
    public CellCouplings(Snapshot snapshot, double[] halves)
    {
        (this.snapshot, this.halves, Order) = (snapshot, halves, snapshot.Couplings[0].Rows);
        moduli = new double[Order * Order];
        for (int k = 0; k < halves.Length; k++)
        {
            Complex[] entries = snapshot.Couplings[k].Data;
            for (int entry = 0; entry < entries.Length; entry++)
            {
                moduli[entry] += halves[k] * Math.Sqrt(entries[entry].AbsSquared());
            }
        }

        for (int i = 0; i < snapshot.Items.Length; i++)
        {
            moduli[i + (i * Order)] = 0;
        }
    }

    /// <summary>The eigenvalues come first.</summary>
    public int Order { get; }

    /// <summary>An eigenvalue's own movement is left out: see <see cref="Movement"/>.</summary>
    public ReadOnlySpan<double> Column(int j) => moduli.AsSpan(j * Order, Order);

    /// <summary>The most that an eigenvalue moves along a direction, to first order; or that it moves away from another one.</summary>
    public double Movement(int i, Complex direction, int? other = null)
    {
        double sum = 0;
        for (int k = 0; k < halves.Length; k++)
        {
            Complex slope = snapshot.Couplings[k][i, i] - (other is { } j ? snapshot.Couplings[k][j, j] : 0);
            sum += halves[k] * Math.Abs((Complex.Conjugate(direction) * slope).Real);
        }

        return sum;
    }

    /// <summary>The sum of the pushes of all others.</summary>
    public double Pushes(int i) => Enumerable.Range(0, Order).Sum(j => Push(i, j));

    /// <summary>
    /// The most that j would push eigenvalue i if they were alone. With b the product of their two couplings and g their least distance,
    /// that is at most √b, and at most 2b/g.
    /// </summary>
    public double Push(int i, int j)
    {
        double product = moduli[i + (j * Order)] * moduli[j + (i * Order)];
        if (j >= snapshot.Items.Length || product == 0)
        {
            return 2 * product;
        }

        Complex apart = snapshot.Items[i].Value - snapshot.Items[j].Value;
        double gap = apart.Abs() - Movement(i, apart.Phase(), j), root = Math.Sqrt(product);
        return gap > 2 * root ? 2 * product / gap : root;
    }
}
