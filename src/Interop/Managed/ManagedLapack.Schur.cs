namespace LapackPseudo.Interop;

/// <content>The Schur form.</content>
internal partial class ManagedLapack
{
    /// <summary>QZ on (a, I) gives a = q S zᴴ and I = q D zᴴ, where D is triangular and unitary, so diagonal. Then T = S D⁻¹.</summary>
    protected override bool Gees(MatrixView a, MatrixView q, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = a.Rows;
        MatrixView identity = frame.Matrix(n, n), vectors = q.IsEmpty ? frame.Matrix(n, n) : q;
        Span<Complex> diagonal = frame.Take<Complex>(n);
        identity.SetIdentity();
        vectors.SetIdentity();
        bool converged = new Qz(a, identity, vectors, default).Solve(frame.Take<Complex>(n), diagonal);
        for (int j = 0; converged && j < n; j++)
        {
            Vectors.Scale(1 / diagonal[j], a.Column(j), a.Column(j));
        }

        return converged;
    }
}
