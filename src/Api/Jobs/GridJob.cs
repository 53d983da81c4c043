using LapackPseudo.Results;

namespace LapackPseudo;

/// <summary>The values along one height, and the rows of the grid that have them: two if they are mirror images.</summary>
internal sealed record GridLine(int[] Rows, ReadOnlyMemory<double> Values);

/// <summary>Some rows of a grid, and how they were computed.</summary>
internal sealed record GridBlock(GridLine[] Lines, EngineRecord Engine);

/// <summary>Computes a planned grid in numbered blocks of rows: all of them here, or some in each of several processes.</summary>
internal sealed class GridJob(GridPlan plan, Eigensystem? eigensystem)
{
    private readonly RowBlocks blocks = new(plan.X.Length, plan.Y, mirrored: plan.Model.Polynomial.IsReal);

    public GridPlan Plan => plan;

    /// <summary>Null if it was neither given nor needed.</summary>
    public Eigensystem? Eigensystem => eigensystem;

    public int BlockCount => blocks.Count;

    /// <summary>Plans a grid. An automatic box takes the eigenvalues, which are computed unless they are given.</summary>
    public static GridJob Of(PerturbationModel model, GridOptions options, Eigensystem? eigensystem = null)
    {
        options = options with { Lapack = options.Lapack ?? eigensystem?.Lapack };
        if ((options.Box is null || options.Selection is not null) && eigensystem is null)
        {
            // A mistake in the options must not wait for the eigensolve.
            options.Resolve(model.Polynomial);
            eigensystem = EigenvaluesFor(model.Polynomial, options);
        }

        return new(new(model, options with { Selection = eigensystem?.Selection }, eigensystem?.Values), eigensystem);
    }

    /// <summary>Those of the options' selection, or else all.</summary>
    public static Eigensystem EigenvaluesFor(MatrixPolynomial polynomial, GridOptions options) => options.Selection is { } selection
        ? polynomial.Modes(selection, options with { Progress = null })
        : polynomial.Eigensystem(options with { Progress = null });

    /// <summary>Computes some blocks, and hands them to the sink one at a time, in the order of the indices. Reports progress.</summary>
    public void Run(IReadOnlyList<int> indices, Action<GridBlock> sink)
    {
        // Asking for the engine makes the one factorization, before the threads start.
        string engine = plan.Evaluator.Engine;
        Dictionary<int, GridBlock> waiting = [];
        int done = 0;
        plan.Evaluator.FittingWorkers().For(indices.Count, (k, workspace) =>
        {
            GridBlock block = Compute(indices[k], engine, workspace);
            lock (waiting)
            {
                waiting.Add(k, block);
                while (waiting.Remove(done, out GridBlock? next))
                {
                    sink(next);
                    done++;
                    plan.Options.Progress?.Report((double)done / indices.Count);
                }
            }
        });
    }

    public PseudospectrumGrid Run()
    {
        var assembly = new GridAssembly(plan);
        Run([.. Enumerable.Range(0, BlockCount)], assembly.Add);
        return assembly.Finish(eigensystem);
    }

    private GridBlock Compute(int index, string engine, Workspace workspace)
    {
        Complex[] points = blocks.Points(index, plan.X);
        double[] values = new double[points.Length];
        int fallbacks = plan.Evaluator.Evaluate(points, values, workspace);
        int columns = plan.X.Length;
        var lines = new GridLine[points.Length / columns];
        for (int k = 0; k < lines.Length; k++)
        {
            lines[k] = new(blocks.Rows(index, k), values.AsMemory(k * columns, columns));
        }

        return new(lines, new(engine, fallbacks));
    }
}
