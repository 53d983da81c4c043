namespace LapackPseudo.Interop;

/// <content>The product with a real matrix, at half the cost of a complex one.</content>
internal sealed unsafe partial class NativeLapack
{
    protected override void RealGemm(Op op, MatrixView a, MatrixView b, MatrixView c, Scratch scratch)
    {
        // The real and the imaginary part of each column of b become two real columns, and those of c come back so.
        using Scratch.Frame frame = scratch.Open();
        int n = a.Rows;
        MatrixView real = frame.Copy(a);
        double* parts = frame.Pointer<double>(2L * n * b.Columns), products = frame.Pointer<double>(2L * n * b.Columns);
        for (int j = 0; j < b.Columns; j++)
        {
            double* column = parts + (2L * n * j);
            foreach (Complex entry in b.Column(j))
            {
                column[n] = entry.Imaginary;
                *column++ = entry.Real;
            }
        }

        double one = 1, zero = 0;
        fixed (Complex* pa = real.Data)
        {
            new Fortran().Flag(Flag(op)).Flag('N').Int(n).Int(2 * b.Columns).Int(n)
                .Array(&one).Matrix(pa, RealForm.Pack(real)).Matrix(parts, n).Array(&zero).Matrix(products, n).Call(dgemm);
        }

        for (int j = 0; j < c.Columns; j++)
        {
            double* column = products + (2L * n * j);
            foreach (ref Complex entry in c.Column(j))
            {
                entry = new(*column, column++[n]);
            }
        }
    }
}
