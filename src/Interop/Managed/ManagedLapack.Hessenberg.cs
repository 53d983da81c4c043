namespace LapackPseudo.Interop;

/// <content>The Hessenberg form.</content>
internal partial class ManagedLapack
{
    protected override bool Gehrd(MatrixView a, MatrixView q, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = a.Rows;
        Span<Complex> tau = frame.Take<Complex>(n - 1), product = frame.Take<Complex>(n);
        for (int k = 0; k < n - 1; k++)
        {
            MatrixView column = a.Block(k + 1, k, n - k - 1, 1);
            Householder.Factor(column, tau.Slice(k, 1), pivot: false);
            Householder.Apply(Op.Adjoint, column, tau.Slice(k, 1), a.Block(k + 1, k + 1, n - k - 1, n - k - 1));
            Householder.ReflectRows(tau[k], column.Data[1..], a.ColumnRange(k + 1, n - k - 1), product);
        }

        if (!q.IsEmpty)
        {
            q.SetIdentity();
            Householder.Apply(Op.None, a.Block(1, 0, n - 1, n - 1), tau, q.Block(1, 1, n - 1, n - 1));
        }

        return true;
    }
}
