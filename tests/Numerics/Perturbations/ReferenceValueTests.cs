using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Perturbations;

/// <summary>The figures of Noschese and Reichel's examples, as recomputed with SciPy.</summary>
public class ReferenceValueTests
{
    private static readonly Lazy<Eigensystem> Spring = new(() => Examples.Spring(250).Eigensystem());

    [Fact]
    public void Table_1_gives_the_estimates_of_example_1()
    {
        Complex[] values =
        [
            -1.6907, new(-0.9225, 1.1935), new(-0.9225, -1.1935), new(0.5245, 1.3668), new(0.5245, -1.3668),
            new(0.4113, 0.7192), new(0.4113, -0.7192), 0.6637, 0.2045, -0.5701,
        ];
        var plain = MostSensitivePair.Find(
            values, [23.2593, 5.9741, 5.9741, 34.2042, 34.2042, 17.4605, 17.4605, 18.3210, 7.4414, 6.2696])!.Value;
        var structured =
            MostSensitivePair.Find(values, [7.0577, 1.8875, 1.8875, 11.5406, 11.5406, 8.3749, 8.3749, 9.8822, 7.3777, 3.7923])!.Value;
        Assert.Equal((0.0127, 3, 5), (Math.Round(plain.Epsilon, 4), plain.First, plain.Second));
        Assert.Equal((0.0266, 7, 8), (Math.Round(structured.Epsilon, 4), structured.First, structured.Second));
    }

    [Fact]
    public void The_wing_has_the_figures_of_example_2()
    {
        MatrixPolynomial wing = Examples.Wing();
        Sensitivity sensitivity = wing.Eigensystem().Sensitivity(PerturbationModel.Absolute(wing));
        double[] expected = [2.33006166, 2.33006166, 0.92758086, 0.92758086, 27.21471233, 27.21471233];
        Assert.Equal(expected, sensitivity.ConditionNumbers.Select(condition => Math.Round(condition!.Value, 8)));
        Assert.Equal(0.21317194456, sensitivity.MostSensitivePair!.Epsilon, 1e-11);
        Assert.Equal(0.17334478797, sensitivity.Boundedness().Exact, 1e-11);
        Assert.Equal(4, sensitivity.WorstConditioned);

        Assert.Contains("is unbounded", Assert.Single(sensitivity.Pseudospectrum().Warnings));
        Pseudospectrum figure = sensitivity.Pseudospectrum(new() { Epsilon = Math.Pow(10, -0.8), Around = [4] });
        Assert.Empty(figure.Warnings);
        SweepChecks.AssertSound(figure, angles: 100);
    }

    [Theory]
    [InlineData("full", 2.258436e-8, 1e-6)]
    [InlineData("tridiagonal", 1.686849e-7, 1e-6)]
    [InlineData("symmetric+tridiagonal+toeplitz", 2.059175e-7, 1e-6)]
    [InlineData("identity", 3.5709e-7, 2e-5)]
    public void The_spring_has_the_figures_of_example_3(string structure, double estimate, double digits)
    {
        Eigensystem eigen = Spring.Value;
        Sensitivity sensitivity = eigen.Sensitivity(PerturbationModel.Relative(eigen.Polynomial, Structure.Parse(structure)));
        SensitivePair pair = sensitivity.MostSensitivePair!;
        Assert.Equal(estimate, pair.Epsilon, estimate * digits);
        Assert.Equal(-0.5051027353396, eigen.Values[pair.First].Real, 1e-13);
        Assert.Equal(-0.5051032248909, eigen.Values[pair.Second].Real, 1e-13);
        Assert.Equal(10.837758023, sensitivity.ConditionNumbers[pair.First]!.Value, 1e-9);
        Assert.Equal(10.838803402, sensitivity.ConditionNumbers[pair.Second]!.Value, 1e-9);
    }

    /// <summary>The paper's finding. The gap is the least distance between two eigenvalues of one perturbed polynomial.</summary>
    [Theory]
    [InlineData("full")]
    [InlineData("full,full,tridiagonal+toeplitz")]
    public void A_thousand_maximal_perturbations_bring_the_pair_closer_than_fifty_thousand_random_ones(string structure)
    {
        Sensitivity sensitivity = Problems.Relative(Examples.Random(5), structure);
        SensitivePair pair = sensitivity.MostSensitivePair!;
        (Complex first, Complex second) = (sensitivity.Eigensystem.Values[pair.First], sensitivity.Eigensystem.Values[pair.Second]);
        double maximal = Approach(sensitivity.Pseudospectrum(new() { Samples = 500 }));
        double random = Approach(sensitivity.RandomPseudospectrum(new() { Samples = 50_000 }));
        Assert.True(maximal < random / 3, $"maximal {maximal}, random {random}");

        // The gap between what the two eigenvalues sweep out, along the line that joins them.
        double Approach(Pseudospectrum result)
        {
            Complex[] others = [.. sensitivity.Eigensystem.Values];
            var points = result.Curves.SelectMany(curve => curve.Spectra).SelectMany(spectrum => spectrum.ToArray())
                .ToLookup(z => others.MinBy(lambda => (z - lambda).Magnitude), z => ((z - first) / (second - first)).Real);
            return points[second].Min() - points[first].Max();
        }
    }
}
