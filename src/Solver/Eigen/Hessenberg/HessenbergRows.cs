namespace LapackPseudo.Solver;

/// <summary>An upper Hessenberg matrix as Hyman's method reads it: a triangle by rows, and a real subdiagonal.</summary>
internal readonly unsafe struct HessenbergRows
{
    /// <summary>Packs a copy in the frame.</summary>
    public HessenbergRows(PlanarMatrix h, Scratch.Frame frame)
    {
        Triangle = new(h.Columns, h.IsReal, frame);
        Below = frame.Pointer<double>(Order);
        for (int j = 0; j < Order; j++)
        {
            Below[j] = j > 0 ? h[j, j - 1].Real : 1;
            for (int i = 0; i <= j; i++)
            {
                Triangle.Set(i, j, h[i, j]);
            }
        }
    }

    public PackedTriangle Triangle { get; }

    /// <summary>The subdiagonal entry of each row; 1 for the first.</summary>
    public double* Below { get; }

    public int Order => Triangle.Order;
}
