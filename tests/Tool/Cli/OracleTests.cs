namespace LapackPseudo.Tests.Cli;

/// <summary>
/// From files to JSON, checked by an independent program on NumPy and SciPy. Each test sends all its results to one Python.
/// </summary>
public sealed class OracleTests : IDisposable
{
    private static readonly string[] Structures =
    [
        "identity", "diagonal", "tridiagonal", "banded:2:0", "pattern", "symmetric", "skew-symmetric", "toeplitz", "hankel", "circulant",
        "symmetric+tridiagonal+toeplitz", "diagonal,symmetric,hankel", "auto",
    ];

    private readonly string oracle = Repository.Shared("oracle");
    private readonly ScratchFolder folder = new();
    private readonly Random random = new(2);
    private int results;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Degrees_1_to_4_real_and_complex_from_order_1()
    {
        foreach (bool complex in (bool[])[false, true])
        {
            foreach (int order in (int[])[1, 2, 6])
            {
                for (int degree = 1; degree <= 4; degree++)
                {
                    string[] problem = Save($"n{order}-m{degree}-{complex}", degree, order, (_, _, _) => Entry(complex));
                    RunAll(problem, order * degree == 1 ? "--epsilon 0.01" : "");
                }
            }
        }

        AssertAgreement();
    }

    [Fact]
    public void Every_structure_on_dense_and_banded_problems()
    {
        string[][] problems =
        [
            Save("real", 2, 5, (_, _, _) => Entry(false)),
            Save("complex", 2, 5, (_, _, _) => Entry(true)),
            Save("banded", 2, 12, (_, i, j) => Math.Abs(i - j) <= 1 ? Entry(true) : 0),
        ];
        foreach (string[] problem in problems)
        {
            Array.ForEach(Structures, structure => RunAll(problem, $"--structure {structure}"));
        }

        // The oracle scans 360 angles for each real-linear condition number, so these get one small problem.
        string[] small = Save("small", 2, 3, (_, _, _) => Entry(true));
        Array.ForEach(["real", "hermitian", "skew-hermitian", "real+toeplitz"], structure => RunAll(small, $"--structure {structure}"));
        AssertAgreement();
    }

    [Fact]
    public void Chosen_weights_epsilon_and_eigenvalues_and_the_managed_fallback()
    {
        string[] problem = Save("cubic", 3, 4, (_, _, _) => Entry(true));
        string[] choices = ["--weights ones", "--weights 1,0,2,0", "--weights 0,0,0,1 --epsilon 1e-3", "--epsilon 5", "--lapack managed"];
        Array.ForEach(choices, options => RunAll(problem, options));
        Run(problem, "pseudospectrum --samples 9 --around all");
        Run(problem, "pseudospectrum --samples 1 --around worst --around 1-2i");
        AssertAgreement();
    }

    [Fact]
    public void The_nonnormal_Grcar_matrix()
    {
        RunAll(Grcar(60), "--weights 1,0 --epsilon 1e-4");

        // At order 60, where κ is 4e10, rounding in the oracle's own eigenvectors changes a Toeplitz perturbation by more than it allows.
        string[] small = Grcar(20);
        RunAll(small, "--weights 1,0 --epsilon 1e-4");
        RunAll(small, "--structure toeplitz --epsilon 1e-3");
        RunAll(small, "--structure pattern --epsilon 1e-5");
        AssertAgreement();

        string[] Grcar(int order) => Save($"grcar{order}", 1, order, (power, i, j) => (power, j - i) switch
        {
            (0, >= 0 and <= 3) => 1,
            (0, -1) or (1, 0) => -1,
            _ => 0,
        });
    }

    [Fact]
    public void The_exact_grid_on_every_engine()
    {
        Run(Save("small", 3, 4, (_, _, _) => Entry(false)), "grid --points 30 --weights 0,1,0,2");
        Run(Save("banded", 2, 30, (_, i, j) => Math.Abs(i - j) <= 1 ? Entry(true) : 0), "grid --points 30");
        Run(Save("dense", 2, 100, (power, _, j) => power == 2 && j < 5 ? 0 : Entry(true)), "grid --points 40");
        Run(Save("matrix", 1, 40, (power, i, j) => power == 0 ? Entry(true) : i == j ? -1 : 0)[..1], "grid --points 30");
        AssertAgreement();
    }

    private Complex Entry(bool complex) => new(random.NextDouble() - 0.5, complex ? random.NextDouble() - 0.5 : 0);

    private string[] Save(string name, int degree, int order, Func<int, int, int, Complex> entry) =>
        Tool.Save(folder[name], [.. Enumerable.Range(0, degree + 1).Select(power =>
        {
            var matrix = new Complex[order, order];
            for (int k = 0; k < order * order; k++)
            {
                matrix[k / order, k % order] = entry(power, k / order, k % order);
            }

            return matrix;
        })]);

    private void RunAll(string[] problem, string options)
    {
        Run(problem, $"eig --vectors {options.Split("--epsilon")[0]}");
        Run(problem, $"pseudospectrum --samples 24 --engine auto {options}");
        Run(problem, $"pseudospectrum --samples 6 --engine qz {options}");
        Run(problem, $"random --samples 5 {options}");
    }

    private void Run(string[] problem, string line)
    {
        string path = Path.Combine(Path.GetDirectoryName(problem[0])!, $"{results++} {line.Replace(':', '_')}.json");
        Tool.Output(line, [.. problem, "--out", path]);
    }

    private void AssertAgreement() => Assert.Equal($"{results} agree", Programs.Python(
        $$"""
        import glob, json, random, sys
        sys.path.insert(0, r'{{oracle}}')
        import oracle
        random.seed(0)
        agreed, wrong = 0, []
        for problem in glob.glob('*'):
            A = oracle.load(sorted(glob.glob(problem + '/A*.mtx')))
            for path in sorted(glob.glob(problem + '/*.json')):
                try:
                    oracle.check(json.load(open(path)), A)
                    agreed += 1
                except oracle.Wrong as reason:
                    wrong.append(f'{path}: {reason}')
        print(agreed, 'agree', end='')
        sys.exit('\n' + '\n'.join(wrong) if wrong else 0)
        """,
        folder.Path));
}
