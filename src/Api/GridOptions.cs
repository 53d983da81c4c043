namespace LapackPseudo;

/// <summary>The options of <see cref="PseudospectrumGrid"/>.</summary>
public sealed record GridOptions : ComputeOptions
{
    /// <summary>The part of the plane; by default one around the eigenvalues that holds the contour of the highest level.</summary>
    public (double XMin, double XMax, double YMin, double YMax)? Box { get; init; }

    /// <summary>The number of points along each side; by default 201, or 101 for more than 200 eigenvalues.</summary>
    public int? Points { get; init; }

    /// <summary>The values of ε whose contours are of interest; by default round ones that the grid shows well.</summary>
    public IReadOnlyList<double>? Levels { get; init; }

    internal static GridOptions From(ComputeOptions options) =>
        new() { Threads = options.Threads, Lapack = options.Lapack, CancellationToken = options.CancellationToken, Progress = options.Progress };
}
