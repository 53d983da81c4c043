using LapackPseudo.Formats;
using LapackPseudo.Results;
using static LapackPseudo.Tests.Cli.Tool;

namespace LapackPseudo.Tests.Reading;

/// <summary>Stiffness and mass, pencils, zero matrices, and the warnings for what was probably not meant.</summary>
public sealed class ModelTests : ReadingTests
{
    [Fact]
    public void Triangles_are_mirrored_empty_rows_dropped_and_Rayleigh_damping_added()
    {
        string k = Lines("1 1 8.0/1 3 -4.0/2 2 0.0/3 3 16.0", "K.sti"), m = Lines("2 0 0/0 0 0/1 0 3", "M"), c = Lines("0 0 1i/0 0 0/-1i 0 0", "C");
        var file = PolynomialFile.ReadMechanical(k, m, c, (10, 0.5));
        Assert.Equal([8, -4, -4, 16, 24, new(8, 1), new(8, -1), 38, 2, 1, 1, 3], All(file.Polynomial));
        Assert.Equal([1], file.DroppedRows);
        Assert.Equal([k, $"{c} + 10 M + 0.5 K", m], file.Sources);
        Assert.Collection(
            file.Warnings,
            w => Assert.Contains("upper triangle", w),
            w => Assert.Contains("lower triangle", w),
            w => Assert.Contains("number 2.", w));
        Assert.Equal([4, -2, -2, 8], Rows(PolynomialFile.ReadMechanical(k, k, rayleigh: (0, 0.5)).Polynomial, 1));
    }

    [Fact]
    public void A_triangle_whose_nodes_were_in_another_order_is_mirrored()
    {
        string k = Lines("1,1,1,1,5./2,1,1,1,1./2,1,2,1,6./-1,1,2,1,2./-1,1,-1,1,7.", "K.mtx");
        Assert.Equal([7, 0, 2, 0, 5, 1, 2, 1, 6], Rows(PolynomialFile.ReadMechanical(k, k).Polynomial));
        Assert.Contains("one triangle", Assert.Single(PolynomialFile.ReadMatrix(k).Warnings));
    }

    [Fact]
    public void A_large_model_stays_sparse()
    {
        const int order = 50_000;
        string k = Write(string.Concat(Enumerable.Range(2, order - 1).Select(i => $"{i} {i} 2.0\n{i} {i + 1} -1.0\n")));
        long before = GC.GetAllocatedBytesForCurrentThread();
        MatrixPolynomial p = PolynomialFile.ReadMechanical(k, k, rayleigh: (1, 2)).Polynomial;
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 300 * order);
        Assert.Equal((order, -3, 6), (p.Order, p[1, order - 1, order - 2], p[1, 0, 0]));
    }

    [Theory]
    [InlineData("1 0/0 1", "0 1/0 0", "symmetric or skew-symmetric")]
    [InlineData("0 0/0 0", "0 0/0 0", "all zero")]
    [InlineData("1 0/0 1", "1", "same size")]
    public void Matrices_that_form_no_model_are_refused(string k, string c, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidDataException>(() => PolynomialFile.ReadMechanical(Lines(k, "k"), Lines(k, "m"), Lines(c, "c"))).Message);

    [Fact]
    public void Penalties_and_swapped_names_are_pointed_out()
    {
        var file = PolynomialFile.ReadMechanical(Lines("1 0/0 1e36", "mass.txt"), Lines("1 0/0 1", "stiffness.txt"));
        Assert.Collection(file.Warnings, w => Assert.Contains("opposite", w), w => Assert.Contains("1e36 in row 2", w));
    }

    [Theory]
    [InlineData("K.csv M.csv", "K + zM")]
    [InlineData("job_STIF1.csv job_MASS1.csv", "K + zM")]
    [InlineData("boxk.csv boxm.csv", "K + zM")]
    [InlineData("mass.csv 0 stiffness.csv", "M + z^2 K")]
    [InlineData("K.csv 0 M.csv", null)]
    [InlineData("K.csv C.csv M.csv", null)]
    [InlineData("k_m_0.csv k_m_1.csv", null)]
    public void Files_named_like_stiffness_and_mass_get_the_right_command(string names, string? meaning)
    {
        var file = PolynomialFile.Read([.. names.Split().Select(name => name == "0" ? name : Lines("1 2/3 4", name))]);
        Assert.Equal(meaning is null ? 0 : 1, file.Warnings.Count);
        Assert.All(file.Warnings, warning => Assert.Contains($"mean {meaning}. For vibrations, K + z^2 M, write --stiffness", warning));
    }

    [Fact]
    public void Triangular_coefficients_stay_so_with_a_warning()
    {
        string upper = Lines("1 2/0 3", "a"), diagonal = Lines("1 0/0 1", "b");
        var file = PolynomialFile.Read([upper, "0", diagonal]);
        Assert.Equal([1, 2, 0, 3, 0, 0, 0, 0, 1, 0, 0, 1], All(file.Polynomial));
        Assert.Contains($"--stiffness {upper} --mass {diagonal}", Assert.Single(file.Warnings));
        Assert.Empty(PolynomialFile.ReadMatrix(upper).Warnings);
        Assert.Empty(PolynomialFile.Read([upper, Lines("1 2/3 4")]).Warnings);
    }

    [Theory]
    [InlineData("--stiffness K --mass M", 0, 3)]
    [InlineData("--stiffness K --mass M --rayleigh 10,0", -1, 0)]
    [InlineData("--stiffness K --mass M --damping K --rayleigh=1,0", -1, 0)]
    [InlineData("K 0 M", 0, 3)]
    [InlineData("--pencil K M", 9, 0)]
    [InlineData("K", 18, 0)]
    public void Each_form_of_the_command_has_its_eigenvalue(string form, double real, double imaginary)
    {
        IEnumerable<Complex> values = Json("eig", Arguments(form))["eigenvalues"]!.AsArray().Select(row => row!["value"].Point());
        Assert.InRange(values.Min(z => (z - new Complex(real, imaginary)).Magnitude), 0, 1e-14);
    }

    [Theory]
    [InlineData("--stiffness K", "needs --mass")]
    [InlineData("--damping K", "needs --stiffness")]
    [InlineData("--stiffness K --mass M --rayleigh 1", "ALPHA,BETA")]
    [InlineData("--stiffness K --mass M K", "not both")]
    [InlineData("--stiffness K --mass M --example wing", "not both")]
    [InlineData("K 0 M --rayleigh 1,1", "goes with --stiffness")]
    [InlineData("--pencil K", "two files")]
    [InlineData("--pencil K M --mass M", "not both")]
    [InlineData("--stiffness K --mass M --out M", "overwritten")]
    [InlineData("0", "given as 0")]
    public void Forms_do_not_mix(string form, string cause) => Assert.Contains(cause, Failure(2, "eig", Arguments(form)));

    [Fact]
    public void Vectors_and_witnesses_get_their_full_length_back()
    {
        Complex[] pair = [1, 2], padded = [1, 0, 2];
        var mode = new EigenvalueRecord(1, true, 1, 1, 0) { Right = pair, Left = pair };
        var witness = new WitnessRecord(1, 1, [new Complex[,] { { 1, 2 }, { 3, 4 } }]) { Factors = [new([pair], [pair])] };
        var spectrum = new SpectrumRecord([mode, mode with { Right = null }], 0, null, null);
        var result = new StabilityResult(new(2, 1, [1, 1], ["full", "full"], ""), spectrum, "", witness);
        ResultRecord full = FullLength.Restore(result.WithInput(null, [], droppedRows: [1]));
        Assert.Equal(3, full.Problem.Order);
        Assert.Null(full.Spectrum!.Eigenvalues[1].Right);
        (EigenvalueRecord first, FactorRecord factors) = (full.Spectrum.Eigenvalues[0], full.AnyWitness!.Factors![0]);
        Assert.All([first.Right!.Value, first.Left!.Value, factors.Left[0], factors.Right[0]], vector => Assert.Equal(padded, vector.ToArray()));
        Assert.Equal([1, 0, 2, 0, 0, 0, 3, 0, 4], full.AnyWitness.Perturbation[0].Cast<Complex>());
    }

    private string[] Arguments(string form) =>
        [.. form.Split().Select(word => word switch { "K" => Lines("18", "K.csv"), "M" => Lines("2", "M.csv"), _ => word })];
}
