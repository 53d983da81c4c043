using System.Text.Json;
using CsCheck;
using LapackPseudo.Formats;
using LapackPseudo.Interop;

namespace LapackPseudo.Tests.Eigen;

/// <summary>A solve that is asked for values alone stops sooner, and must be as right.</summary>
public class ValuesAloneTests
{
    private static readonly Gen<int> Seed = Gen.Int[0, 1_000_000];

    public static TheoryData<string> Kinds => [.. Models.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Models_have_ten_digits_in_any_units(string kind) => Seed.ForAll(2, seed => AssertExact(Models.Make(kind, seed), seed));

    [Fact]
    public void Dense_problems_have_ten_digits_at_every_condition_of_their_ends() => Seed.ForAll(24, seed =>
    {
        var random = new Random(seed);
        (int n, bool real) = (random.Next(3, 8), seed % 2 == 0);
        Complex[][,] model = Problems.Coefficients(seed, n, random.Next(1, 4), real);
        foreach (int end in new[] { 0, model.Length - 1 })
        {
            double least = Math.Pow(10, -random.Next(9));
            Complex[,] squeeze = Problems.Matrix(n, (i, j) => i != j ? 0 : i == 0 ? least : 1);
            model[end] = Problems.Times(Problems.Times(model[end], squeeze), Problems.Unitary(random, n, real));
        }

        AssertExact(model, seed);
    });

    /// <summary>Two eigenvalues of a hidden triangle come close. With a coupling they are also nearly defective.</summary>
    [Fact]
    public void Close_eigenvalues_are_both_found() => Seed.ForAll(30, seed =>
    {
        var random = new Random(seed);
        (double gap, double coupling) = (Math.Pow(10, -random.Next(2, 15)), random.Next(2));
        Complex[,] a = Problems.Matrix(9, (i, j) => i == j ? (i == 1 ? 1 + gap : 1 + i) : i < j ? coupling * random.NextDouble() : 0);
        AssertExact(Problems.Arrays(Problems.Hidden(seed, seed % 2 == 0, a, Problems.Identity(9))), seed);
    });

    [Theory]
    [InlineData("beam-on-water")]
    [InlineData("companion-matrix")]
    [InlineData("penalty-ties")]
    [InlineData("tower-in-millimetres")]
    public void Recorded_answers_are_met_in_any_units(string name)
    {
        string folder = Repository.Shared("cases", "answers", name);
        using var recorded = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "case.json")));
        Complex[] expected = [.. recorded.RootElement.GetProperty("runs")[0].GetProperty("expect").GetProperty("eigenvalues")
            .EnumerateArray().Select(z => new Complex(z[0].GetDouble(), z[1].GetDouble()))];
        Complex[][,] model = Problems.Arrays(Load(folder));
        Assert.All([0, 40], most =>
            Truth.AssertContains(expected.Select(z => (z, 1e-10 * z.Magnitude)), Values(Models.InOtherUnits(model, 1, most))));
    }

    [Theory]
    [MemberData(nameof(NlevpTests.Swept), MemberType = typeof(NlevpTests))]
    public void Problems_of_NLEVP_agree_with_the_whole_solve_in_any_units(string name, int infinite)
    {
        MatrixPolynomial p = Load(Repository.Shared("data", "nlevp", name));
        Eigensystem whole = p.Eigensystem();
        Assert.All([0, 40], most =>
        {
            Complex[] values = Values(Models.InOtherUnits(Problems.Arrays(p), 1, most));
            Assert.Equal((p.Order * p.Degree) - infinite, values.Length);
            Truth.AssertContains(whole.Values.Select((z, k) => (z, Math.Max(1e-10 * z.Magnitude, 4 * whole.ErrorBounds[k]))), values);
        });
    }

    private static MatrixPolynomial Load(string folder) => PolynomialFile.Read([.. Directory.GetFiles(folder, "A*").Order()]).Polynomial;

    private static void AssertExact(Complex[][,] model, int seed)
    {
        Complex[] roots = new Exact(model).Roots();
        foreach (int most in new[] { 0, 3, 40 })
        {
            Complex[] values = Values(Models.InOtherUnits(model, seed, most));
            Truth.AssertSameSpectrum(roots, values, 1e-10);
            Assert.Equal(values.OrderBy(z => z.Abs()).ThenBy(z => z.Real).ThenByDescending(z => z.Imaginary), values);
            if (model.All(a => a.Cast<Complex>().All(entry => entry.Imaginary == 0)))
            {
                Assert.All(values, z => Assert.Contains(Complex.Conjugate(z), values));
            }
        }
    }

    private static Complex[] Values(Complex[][,] model)
    {
        (int n, int degree) = (model[0].GetLength(0), model.Length - 1);
        using var solver = new ReusableSolver(n, degree);
        var values = new Complex[n * degree];
        return values[..solver.Solve(Problems.ColumnMajor(model), values)];
    }
}
