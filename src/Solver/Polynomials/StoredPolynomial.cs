namespace LapackPseudo.Solver;

/// <summary>A polynomial with memory of its own, zero at first.</summary>
internal sealed class StoredPolynomial
{
    private readonly Complex[] entries;
    private readonly double[] norms;

    public StoredPolynomial(Band band, int degree)
    {
        double count = (double)band.Length * (degree + 1);
        Limits.RequireArray(count, $"A polynomial of order {band.Order} and degree {degree}");
        Band = band;
        entries = new Complex[(int)count];
        norms = new double[degree + 1];
    }

    public Band Band { get; }

    public int Order => Band.Order;

    public int Degree => norms.Length - 1;

    public Polynomial View => new(Band, entries, norms);
}
