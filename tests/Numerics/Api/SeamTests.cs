using LapackPseudo.Interop;
using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Api;

/// <summary>Other storage and another set of perturbations each fit in with no change to the solver.</summary>
public class SeamTests
{
    private readonly Workers workers = new ComputeOptions().Workers();

    [Fact]
    public void Triplets_are_refined_through_products_and_solves_alone()
    {
        var p = new DiagonalPencil([1, 2, 4]);
        Complex[] x = [0.1, 1, 0.1], y = [0.1, 1, -0.1];
        Eigenvalue[] items = [new() { Value = 2.001 }];
        workers.For(1, (_, workspace) =>
        {
            var triplets = new Triplets(items, new(x, 3, 1), new(y, 3, 1));
            var residuals = new Residuals<DiagonalPencil>(p, workspace.Open(), workspace);
            residuals.Measure(triplets, workspace);
            new Refinement<DiagonalPencil>(p, residuals, real: true, NormwiseError.Goal(p.Order), certified: false)
                .Improve(triplets, workspace);
        });
        Assert.Equal(2, items[0].Value.Real, 1e-14);
        Assert.Equal(1, x[1].Magnitude, 1e-14);
    }

    [Fact]
    public void The_algorithm_runs_on_any_set_of_perturbations()
    {
        MatrixPolynomial p = MatrixPolynomial.FromMatrix(Problems.Diagonal(1, 2, 4));
        var algorithm = new NoscheseReichel(p.Eigensystem().Decomposition, new Shifts(p.Normalized), workers);
        List<Complex[]> spectra = Spectra(algorithm.Pseudospectrum(8, 0.01, [0], qzOnly: false), p);
        Complex shift = spectra[2].MinBy(z => z.Real) - 1;
        Assert.Equal(Math.PI / 2, shift.Phase, 1e-12);
        Truth.AssertSameSpectrum([1 + shift, 2 + shift, 4 + shift], spectra[2], 1e-14);
    }

    private List<Complex[]> Spectra(Sweep sweep, MatrixPolynomial p)
    {
        List<Complex[]> spectra = [];
        sweep.Run([.. Enumerable.Range(0, sweep.ArcCount)], p.Normalization, workers, arc =>
            spectra.AddRange(Enumerable.Range(0, arc.Arc.Count).Select(k => arc[k].ToArray())));
        return spectra;
    }

    /// <summary>diag(d) − zI, stored as d.</summary>
    private sealed class DiagonalPencil(double[] diagonal) : IPolynomialOperator
    {
        public int Order => diagonal.Length;

        public int Degree => 1;

        public ReadOnlySpan<double> Norms => new[] { Math.Sqrt(diagonal.Sum(d => d * d)), Math.Sqrt(Order) };

        public bool IsReal => true;

        public void Multiply(Op op, int power, MatrixView x, MatrixView y, Workspace workspace)
        {
            for (int k = 0; k < x.Data.Length; k++)
            {
                y.Data[k] = (power == 0 ? diagonal[k % Order] : -1) * x.Data[k];
            }
        }

        public void MultiplyAt(Complex z, ReadOnlySpan<Complex> x, Span<Complex> y, Workspace workspace) =>
            new Band(Order, 0, 0).Multiply(Op.None, ValueAt(z), x, y);

        public void MultiplyExtended(Complex z, MatrixView x, MatrixView y, Workspace workspace) => throw new NotSupportedException();

        public Factorization FactorAt(Complex z, Scratch.Frame frame, Workspace workspace) => new(new(Order, 0, 0), ValueAt(z), frame, workspace);

        private Complex[] ValueAt(Complex z) => [.. Problems.Diagonal([.. diagonal.Select(d => (d - z) / Math.Max(1, z.Magnitude))]).Cast<Complex>()];
    }

    /// <summary>Δ_0 = e^{iθ}I for A − zI, which moves every eigenvalue alike.</summary>
    private sealed class Shifts(StoredPolynomial p) : PerturbationSet
    {
        public override double[] ConditionNumbers(Decomposition eigen, Workers workers) => [.. eigen.Items.Select(item => 1 / item.Slope.Real)];

        public override IFamily MaximalPerturbation(Decomposition eigen, int k, double epsilon, int samples) => new Circle(eigen, p, epsilon, samples);

        public override IFamily RandomPerturbation(Decomposition eigen, double epsilon, int samples, long seed) => throw new NotSupportedException();

        private sealed class Circle(Decomposition eigen, StoredPolynomial p, double epsilon, int samples) : Family(eigen, p, epsilon, samples)
        {
            public override Band Band => Unperturbed.Band;

            public override ReadOnlySpan<double> Weights => new[] { Math.Sqrt(Band.Order), 0 };

            public override bool IsCurve => true;

            public override void AddPerturbation(double position, Polynomial q, Workspace workspace)
            {
                for (int i = 0; i < q.Order; i++)
                {
                    q[0][Band.Index(i, i)] += Complex.FromPolarCoordinates(Epsilon, position);
                }

                q.UpdateNorms();
            }
        }
    }
}
