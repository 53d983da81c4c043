using LapackPseudo.Formats;
using LapackPseudo.Tests.Eigen;

namespace LapackPseudo.Tests.Grid;

public class NlevpGridTests
{
    [Theory]
    [MemberData(nameof(NlevpTests.All), MemberType = typeof(NlevpTests))]
    public void The_automatic_grid_agrees_with_the_SVD(string name, int infinite)
    {
        MatrixPolynomial p =
            PolynomialFile.Read([.. Directory.GetFiles(Repository.Shared("data", "nlevp", name), "A*.mtx").Order()]).Polynomial;
        var model = PerturbationModel.Relative(p);

        // The eigenvalues of the large ones would take most of the time.
        bool large = p.Order > 100;
        var grid = PseudospectrumGrid.Of(model, new() { Points = large ? 3 : 12, Box = large ? (-30, 5, -1, 100) : null });
        GridChecks.AssertAgrees(model, grid, most: large ? 3 : p.Order > 30 ? 15 : 200);
        Assert.NotEmpty(grid.Levels);
        Assert.Equal(large ? null : infinite, grid.Eigensystem?.InfiniteCount);
    }
}
