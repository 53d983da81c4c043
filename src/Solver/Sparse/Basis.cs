namespace LapackPseudo.Solver;

/// <summary>A growing set of long vectors, orthonormal when each entry is divided by its size (see <see cref="Weighted"/>).</summary>
internal sealed class Basis
{
    /// <summary>Vectors in one allocation.</summary>
    private const int PanelWidth = 48;

    private const int MostPasses = 4;

    /// <summary>Vectors shorter than this are made orthogonal to rounding error, which costs little.</summary>
    private const int ShortLength = 1000;

    private readonly List<(Complex[] Data, int Count)> panels = [];

    /// <summary>A random combination of the vectors. Its product with a new one shows how orthogonal that is to them all.</summary>
    private readonly Complex[] mixture;

    /// <summary>The most vectors that it will hold.</summary>
    private readonly int limit = int.MaxValue;

    private SplitMix random = new(0, 0);
    private bool ownsLastPanel, isReal = true;

    public Basis(int length, double[]? sizes) => (Length, Sizes, mixture) = (length, sizes, new Complex[length]);

    /// <summary>A copy that shares the vectors so far, and grows by itself by up to so many more.</summary>
    public Basis(Basis other, int growth)
    {
        (Length, Sizes, Count, random, mixture) = (other.Length, other.Sizes, other.Count, other.random, [.. other.mixture]);
        panels.AddRange(other.panels);
        (limit, isReal) = (Count + growth, other.isReal);
    }

    public int Length { get; }

    public double[]? Sizes { get; }

    public int Count { get; private set; }

    /// <summary>destination = U · coordinates, where the coordinates may leave out the last vectors.</summary>
    public void Combine(MatrixView coordinates, MatrixView destination, Workspace workspace)
    {
        Add(coordinates, destination, accumulate: false, workspace);
        Weighted.Multiply(destination, Sizes);
    }

    /// <summary>The same in some rows only. The others keep what they held.</summary>
    public void CombineRows(int[] rows, MatrixView coordinates, MatrixView destination, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView gathered = frame.Matrix(rows.Length, Count);
        for (int p = 0, column = 0; p < panels.Count; p++)
        {
            for (int k = 0; k < panels[p].Count; k++, column++)
            {
                for (int i = 0; i < rows.Length; i++)
                {
                    gathered[i, column] = panels[p].Data[rows[i] + (k * Length)] * (Sizes?[rows[i]] ?? 1);
                }
            }
        }

        MatrixView product = SmallMatrices.Product(Op.None, gathered, Op.None, coordinates, frame, workspace);
        for (int entry = 0; entry < product.Data.Length; entry++)
        {
            destination[rows[entry % rows.Length], entry / rows.Length] = product.Data[entry];
        }
    }

    /// <summary>destination = Uᴴ w, over as many vectors as it has rows. Overwrites w.</summary>
    public void MultiplyAdjoint(MatrixView w, MatrixView destination, Workspace workspace)
    {
        Weighted.Multiply(w, Sizes);
        Project(w, destination, workspace);
    }

    /// <summary>Copies the vectors from this one on.</summary>
    public void CopyTo(int first, MatrixView destination)
    {
        for (int p = 0, start = 0; p < panels.Count; start += panels[p++].Count)
        {
            for (int k = Math.Max(first, start); k < Math.Min(start + panels[p].Count, first + destination.Columns); k++)
            {
                Panel(p).Column(k - start).CopyTo(destination.Column(k - first));
            }
        }

        Weighted.Multiply(destination, Sizes);
    }

    /// <summary>
    /// Adds what is new in each vector of w, unless that is no more than this share of it, and returns the coordinates of w. Overwrites w.
    /// </summary>
    public StoredMatrix Append(MatrixView w, double negligible, Workspace workspace)
    {
        Weighted.Divide(w, Sizes);
        double[] floors = new double[w.Columns];
        for (int k = 0; k < w.Columns; k++)
        {
            floors[k] = negligible * Vectors.Norm(w.Column(k));
        }

        // Throughout, the given vectors are U · old + w · fresh.
        StoredMatrix old = new(Count, w.Columns), fresh = new(w.Columns, w.Columns);
        fresh.View.SetIdentity();
        double allowed = Length < ShortLength ? 64 * Vectors.Epsilon : Tolerance.Orthogonality;
        for (int pass = 0; pass == 0 || (pass < MostPasses && Skew(w) > allowed); pass++)
        {
            // What the last vectors of a whole space leave over is dropped, so it must be rounding error and not their skew.
            for (int again = Count + w.Columns > Length ? 0 : 2; again < 3; again++)
            {
                var shares = new StoredMatrix(Count, w.Columns);
                Project(w, shares, workspace);
                workspace.Lapack.Multiply(Op.None, shares, Op.None, fresh, old, accumulate: true);
                Vectors.Scale(-1, shares.Data, shares.Data);
                Add(shares, w, accumulate: true, workspace);
            }

            StoredMatrix triangle = SmallMatrices.GramSchmidt(w, floors, Length - Count);
            fresh = StoredMatrix.Product(Op.None, triangle, Op.None, fresh, workspace);
            w = w.ColumnRange(0, triangle.Rows);

            // A unit vector that a later pass all but removes was rounding error.
            Array.Fill(floors, Tolerance.RoundedAway);
        }

        StoredMatrix coordinates = old.Enlarged(Count + w.Columns, old.Columns);
        fresh.View.CopyTo(coordinates.View.Block(Count, 0, fresh.Rows, fresh.Columns));
        for (int k = 0; k < w.Columns; k++)
        {
            Store(w.Column(k), workspace);
        }

        return coordinates;
    }

    /// <summary>Hands the memory to the next basis. Neither this one nor a copy of it may be used afterwards.</summary>
    public void Release(Workspace workspace)
    {
        panels.Reverse();
        panels.ForEach(panel => workspace.SparePanels.Push(panel.Data));
        panels.Clear();
    }

    private MatrixView Panel(int p) => new(panels[p].Data, Length, panels[p].Count);

    private double Skew(MatrixView w)
    {
        double skew = 0;
        for (int k = 0; k < w.Columns; k++)
        {
            skew = Math.Max(skew, Vectors.Dot(mixture, w.Column(k)).Abs());
        }

        return skew;
    }

    private void Project(MatrixView w, MatrixView shares, Workspace workspace)
    {
        bool real = isReal && w.IsReal();
        for (int p = 0, start = 0; start < shares.Rows; start += panels[p++].Count)
        {
            int count = Math.Min(panels[p].Count, shares.Rows - start);
            TallProducts.Project(Panel(p).ColumnRange(0, count), w, shares.Block(start, 0, count, w.Columns), real, workspace);
        }
    }

    private void Add(MatrixView coordinates, MatrixView w, bool accumulate, Workspace workspace)
    {
        for (int p = 0, start = 0; start < coordinates.Rows; start += panels[p++].Count)
        {
            int count = Math.Min(panels[p].Count, coordinates.Rows - start);
            TallProducts.Combine(
                Panel(p).ColumnRange(0, count), coordinates.Block(start, 0, count, w.Columns), w, accumulate || p > 0, workspace);
        }
    }

    private void Store(ReadOnlySpan<Complex> vector, Workspace workspace)
    {
        if (!ownsLastPanel || panels[^1].Count * Length == panels[^1].Data.Length)
        {
            int width = Math.Min(PanelWidth, limit - Count);
            if (!workspace.SparePanels.TryPop(out Complex[]? panel) || panel.Length != (long)width * Length)
            {
                Limits.RequireFreeMemory(16.0 * width * Length, $"Enlarging a basis of {Count} vectors of length {Length}");
                panel = HugePages.Uninitialized<Complex>(checked(width * Length));
            }

            panels.Add((panel, 0));
            ownsLastPanel = true;
        }

        panels[^1] = (panels[^1].Data, panels[^1].Count + 1);
        vector.CopyTo(Panel(panels.Count - 1).Column(panels[^1].Count - 1));
        Vectors.AddScaled(random.NextGaussian(), vector, mixture);
        (Count, isReal) = (Count + 1, isReal && Vectors.IsReal(vector));
    }
}
