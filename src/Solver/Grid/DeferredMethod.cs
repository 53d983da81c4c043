namespace LapackPseudo.Solver;

/// <summary>A method whose set-up is dear and may never be needed. The first thread that has a point for it makes it.</summary>
/// <param name="name">That of the method.</param>
/// <param name="make">Returns null if there is no such method, and every point is then passed on.</param>
internal sealed class DeferredMethod(string name, Func<Workspace, PointMethod?> make) : PointMethod
{
    private readonly Lock gate = new();
    private PointMethod? method;
    private bool isMade;

    public override string Name => name;

    protected override void Compute<T>(Batches<T> batches, Workspace workspace)
    {
        lock (gate)
        {
            (method, isMade) = (isMade ? method : make(workspace), true);
        }

        batches.Results.Fill(double.NaN);
        method?.Compute(batches.Points, batches.Results, workspace);
    }
}
