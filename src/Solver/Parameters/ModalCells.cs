namespace LapackPseudo.Solver;

/// <summary>
/// A box in equal cells, each with the <see cref="ModalSolver"/> of its centre. That solver takes the more steps, the more a sample
/// mixes the modes of the centre. So the box is halved along the parameter that takes the most, while the samples pay for it.
/// </summary>
internal sealed class ModalCells
{
    /// <summary>Solving a centre costs about as much as it saves on this many samples.</summary>
    private const int SamplesPerCell = 250;

    /// <summary>Halving a parameter that takes no more steps than this saves less than one.</summary>
    private const int FewSteps = 4;

    /// <summary>The limit on the entries of all bases together, which is 512 MB.</summary>
    private const long MostEntries = 1 << 25;

    private readonly BoxProblem problem;
    private readonly double size;
    private readonly Complex target;
    private readonly int count;

    /// <summary>The number of cells along each parameter.</summary>
    private readonly int[] cuts;

    /// <summary>Each is made by the first thread that needs it, and is null where the centre cannot be solved.</summary>
    private readonly Dictionary<int, ModalSolver?> solvers = [];

    public ModalCells(BoxProblem problem, double size, int samples, Complex target, int count, Workspace workspace)
    {
        (this.problem, this.size, this.target, this.count) = (problem, size, target, count);
        cuts = new int[problem.Box.Count];
        Array.Fill(cuts, 1);
        ModalSolver? whole = SolverAt(new double[cuts.Length], workspace);
        long most = whole is null ? 1 : Math.Min(samples / SamplesPerCell, MostEntries / whole.Basis.Entries);
        if (most < 2 || !Cut(whole!, most, workspace))
        {
            solvers[0] = whole;
        }
    }

    /// <summary>As <see cref="ModalSolver.Solve"/>.</summary>
    public ReducedGuess? Solve(double[] shares, Workspace workspace)
    {
        double[] centre = new double[cuts.Length], step = new double[cuts.Length];
        int cell = 0;
        for (int k = 0; k < cuts.Length; k++)
        {
            int place = Math.Clamp((int)((shares[k] + size) / (2 * size) * cuts[k]), 0, cuts[k] - 1);
            cell = (cell * cuts[k]) + place;
            centre[k] = size * ((2 * place) + 1 - cuts[k]) / cuts[k];
            step[k] = shares[k] - centre[k];
        }

        ModalSolver? solver;
        lock (solvers)
        {
            if (!solvers.TryGetValue(cell, out solver))
            {
                solvers[cell] = solver = SolverAt(centre, workspace);
            }
        }

        return solver?.Solve(step, out _, workspace);
    }

    private ModalSolver? SolverAt(double[] centre, Workspace workspace) =>
        problem.At(centre, workspace) is { } snapshot ? new(new(snapshot, target), target, count) : null;

    /// <summary>Cuts the box into at most <paramref name="most"/> cells. False if it stays whole.</summary>
    private bool Cut(ModalSolver whole, long most, Workspace workspace)
    {
        int[] steps = new int[cuts.Length];
        for (int k = 0; k < cuts.Length; k++)
        {
            steps[k] = StepsAlong(k, whole, workspace);
        }

        int cells = 1;
        for (; 2 * cells <= most && steps.Max() > FewSteps; cells *= 2)
        {
            int worst = Array.IndexOf(steps, steps.Max());
            cuts[worst] *= 2;
            steps[worst] = StepsAlong(worst, whole, workspace);
        }

        return cells > 1;
    }

    /// <summary>The steps that it takes to go as far along one parameter as a cell reaches.</summary>
    private int StepsAlong(int parameter, ModalSolver whole, Workspace workspace)
    {
        double[] step = new double[cuts.Length];
        step[parameter] = size / cuts[parameter];
        whole.Solve(step, out int steps, workspace);
        return steps;
    }
}
