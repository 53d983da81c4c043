using LapackPseudo.Formats;
using LapackPseudo.Formats.Reading;

namespace LapackPseudo.Tests.Reading;

/// <summary>Files from the tests of MAT.jl and fast_matrix_market, and problems of the NLEVP collection.</summary>
public sealed class ReferenceDataTests : ReadingTests
{
    [Fact]
    public void Each_spelling_of_a_Matrix_Market_file_gives_the_same_matrix()
    {
        string[] Files(string pattern) => Directory.GetFiles(Repository.Shared("data", "formats", "mtx"), pattern);
        Assert.NotEmpty(Files("*_general.mtx"));
        Assert.All(Files("*_general.mtx"), path => Assert.Equal(Rows(path), Rows(path.Replace("_general.mtx", ".mtx"))));
        Assert.All(Files("*eye3*"), path => Assert.Equal([1, 0, 0, 0, 1, 0, 0, 0, 1], Rows(path)));
        Assert.All(Files("*nist_ex1*"), path => Assert.Equal([0, 250.5, 0, -280, 33.32], Rows(path)[15..20]));
    }

    [Theory]
    [InlineData("wing", "wing-A0A1A2.mat")]
    [InlineData("wing", "wing-MCK.mat")]
    [InlineData("wing", "wing-cell.mat")]
    [InlineData("wing", "wing-pages.mat")]
    [InlineData("wing", "wing-octave-text.mat")]
    [InlineData("wing", "wing-named.npz")]
    [InlineData("wing", "wing-positional.npz")]
    [InlineData("wing", "wing-stacked.npy")]
    [InlineData("acoustic_wave_1d", "acoustic_wave_1d-sparse.mat")]
    [InlineData("acoustic_wave_1d", "acoustic_wave_1d-A?.txt")]
    [InlineData("acoustic_wave_1d", "acoustic_wave_1d-A?.csv")]
    public void Each_format_gives_the_polynomial_of_the_collection(string problem, string pattern) => Assert.Equal(
        All(Read(Repository.Shared("data", "nlevp", problem), "A*.mtx")),
        All(Read(Repository.Shared("data", "formats", "polynomials"), pattern)));

    [Fact]
    public void Every_problem_of_the_collection_is_read_or_is_not_square() =>
        Assert.All(Directory.GetDirectories(Repository.Shared("data", "nlevp")), folder =>
        {
            Exception? error = Record.Exception(() => Read(folder, "A*.mtx"));
            Assert.True(error is null || (error is InvalidDataException && error.Message.Contains("must be square")), error?.Message);
        });

    [Theory]
    [InlineData("v6")]
    [InlineData("v7")]
    [InlineData("v7.3")]
    public void Files_saved_by_MATLAB_give_their_values(string version)
    {
        string Mat(string kind) => Repository.Shared("data", "formats", "mat", $"{version}-{kind}.mat");
        Assert.Equal([1, 3, 4, 2], Rows(Mat("array") + ":a2x2"));
        Assert.Equal([1, 3, 4, 2, 1, 2, 3, 4], All(PolynomialFile.Read([Mat("array") + ":a2x2x2"]).Polynomial));
        Assert.All(
            "int8 uint8 int16 uint16 int32 uint32 int64 uint64 single double logical".Split(),
            name => Assert.Equal([1], Rows($"{Mat("simple")}:{name}")));
        Assert.Equal([0, 6, 0, 8, 0, 1, 0, 0, 9], Rows(Mat("sparse") + ":sparse_random"));
        Assert.Equal([0, 6, 0, 8, 0, 1, 0, 0, 9], Rows(Mat("sparse") + ":sparse_complex").Select(z => z / new Complex(1, 1)));
        Assert.Equal(Enumerable.Range(0, 25).Select(k => (Complex)(k % 6 == 0 ? 1 : 0)), Rows(Mat("sparse") + ":sparse_logical"));
        Assert.Equal(new Complex[400], Rows(Mat("sparse") + ":sparse_zeros"));
        Assert.Equal([2.01], Rows(Mat("cell") + ":cell{2}"));
        Assert.Equal([1], Rows(Mat("struct") + ":s.a"));
        Assert.Equal([1, -1, new(1, 1), new(1, -1), new(-1, 1), new(-1, -1), new(0, 1)], Load(Mat("complex")).Values.ToArray());
    }

    [Fact]
    public void Version_4_files_give_their_values()
    {
        Entries Mat(string name) => Load(Repository.Shared("data", "formats", "mat", $"v4-test{name}.mat"));
        Assert.Equal([1, 2, 3, 2, 0, 0, 3, 0, 0, 4, 0, 0, 5, 0, 0], Mat("matrix").Values.ToArray());
        Assert.All(
            Mat("complex").Values.ToArray(),
            (z, k) => Assert.True((z - Complex.FromPolarCoordinates(1, k * Math.PI / 4)).Magnitude < 1e-15));
        Assert.Equal([new(1, 1), 2, 3, 2, 3, 4, 5], Mat("sparsecomplex").Values.ToArray());
        Assert.Equal([(0, 0), (1, 0), (2, 0), (0, 1), (0, 2), (0, 3), (0, 4)], Mat("sparsecomplex").Positions!.Value.ToArray());
    }

    private static MatrixPolynomial Read(string folder, string pattern) => PolynomialFile.Read(
        [.. Directory.GetFiles(folder, pattern).Order(StringComparer.Ordinal).OrderBy(path => path.Length)]).Polynomial;

    private static Entries Load(string path)
    {
        using var file = new InputFile(path, [], default);
        return Assert.IsType<NumericVariable>(Assert.Single(file.Variables)).Load();
    }
}
