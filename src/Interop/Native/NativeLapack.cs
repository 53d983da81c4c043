namespace LapackPseudo.Interop;

/// <summary>Calls a native LAPACK on pinned spans. This part holds the factorizations.</summary>
internal sealed unsafe partial class NativeLapack : Lapack
{
    private readonly NativeIdentity identity;
    private readonly Routine zgemm, zgetrf, zgetrs, zgeqrf, zgeqp3, zunmqr, zgesvd, zgbbrd, dbdsqr;
    private readonly Routine zgehrd, zhseqr, zgeev, dgeev, zgghrd, zhgeqz, zggev, dggev, zgees, dgetrf, dgetrs;

    /// <exception cref="EntryPointNotFoundException">The library lacks a routine.</exception>
    /// <exception cref="DllNotFoundException">The address space has no room for its buffers.</exception>
    public NativeLapack(NativeExports exports, string file)
    {
        identity = NativeIdentity.Of(exports, file);
        Threads = BlasThreads.Of(exports);
        CallerGate? gate = CallerGate.Of(exports);
        MaxCallers = gate?.Limit ?? int.MaxValue;
        MayLackLocks = OpenBlasBuild.Of(exports) is { MayLackLocks: true };
        (zgemm, zgetrf, zgetrs, zgesvd) = (Bind("zgemm"), Bind("zgetrf"), Bind("zgetrs"), Bind("zgesvd"));
        (zgbbrd, dbdsqr, zgees) = (Bind("zgbbrd"), Bind("dbdsqr"), Bind("zgees"));
        (dgetrf, dgetrs) = (Bind("dgetrf"), Bind("dgetrs"));
        (zgeqrf, zgeqp3, zunmqr) = (Bind("zgeqrf"), Bind("zgeqp3"), Bind("zunmqr"));
        (zgehrd, zhseqr, zgeev, dgeev) = (Bind("zgehrd"), Bind("zhseqr"), Bind("zgeev"), Bind("dgeev"));
        (zgghrd, zhgeqz, zggev, dggev) = (Bind("zgghrd"), Bind("zhgeqz"), Bind("zggev"), Bind("dggev"));

        Routine Bind(string name) => new(name, exports.Routine(name), gate);
    }

    public override string Description => identity.Description;

    public override int MaxCallers { get; }

    /// <summary>Whether it is a serial OpenBLAS, to which a threaded build is preferred.</summary>
    public bool MayLackLocks { get; }

    protected override BlasThreads? Threads { get; }

    protected override void Gemm(Op opA, MatrixView a, Op opB, MatrixView b, MatrixView c, bool accumulate)
    {
        Complex alpha = Complex.One, beta = accumulate ? Complex.One : Complex.Zero;
        fixed (Complex* pa = a.Data, pb = b.Data, pc = c.Data)
        {
            new Fortran().Flag(Flag(opA)).Flag(Flag(opB)).Int(c.Rows).Int(c.Columns).Int(opA == Op.None ? a.Columns : a.Rows)
                .Array(&alpha).Matrix(pa, a.Stride).Matrix(pb, b.Stride).Array(&beta).Matrix(pc, c.Stride).Call(zgemm);
        }
    }

    protected override bool Getrf(MatrixView a, Span<int> pivots, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int* native = frame.Pointer<int>(2 * a.Rows);
        fixed (Complex* pa = a.Data)
        {
            bool real = a.IsReal();
            bool regular = new Fortran().Int(a.Rows).Int(a.Rows).Matrix(pa, real ? RealForm.Pack(a) : a.Stride).Array(native)
                .Run(real ? dgetrf : zgetrf, scratch);
            if (real)
            {
                RealForm.Unpack(a);
            }

            for (int i = 0; i < pivots.Length; i++)
            {
                pivots[i] = native[identity.WideIntegers ? 2 * i : i] - 1;
            }

            return regular;
        }
    }

    protected override void Getrs(Op op, MatrixView factors, ReadOnlySpan<int> pivots, MatrixView b, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        Span<int> native = frame.Zeros<int>(2 * pivots.Length);
        for (int i = 0; i < pivots.Length; i++)
        {
            native[identity.WideIntegers ? 2 * i : i] = pivots[i] + 1;
        }

        // With as many columns as the factors have, a real copy of those pays.
        bool real = b.Columns >= b.Rows && b.IsReal() && factors.IsReal();
        MatrixView a = real ? frame.Copy(factors) : factors;
        fixed (Complex* pa = a.Data, pb = b.Data)
        fixed (int* pp = native)
        {
            new Fortran().Flag(Flag(op)).Int(b.Rows).Int(b.Columns).Matrix(pa, real ? RealForm.Pack(a) : a.Stride).Array(pp)
                .Matrix(pb, real ? RealForm.Pack(b) : b.Stride).Run(real ? dgetrs : zgetrs, scratch);
        }

        if (real)
        {
            RealForm.Unpack(b);
        }
    }

    protected override void Geqrf(MatrixView a, Span<Complex> tau, bool pivot, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        fixed (Complex* pa = a.Data, pt = tau)
        fixed (long* freeColumns = frame.Zeros<long>(a.Columns))
        {
            var call = new Fortran();
            call.Int(a.Rows).Int(a.Columns).Matrix(pa, a.Stride);
            _ = pivot
                ? call.Array(freeColumns).Array(pt).Work().Array(frame.Pointer<double>(2 * a.Columns)).Run(zgeqp3, scratch)
                : call.Array(pt).Work().Run(zgeqrf, scratch);
        }
    }

    protected override void Unmqr(Side side, Op op, MatrixView factors, ReadOnlySpan<Complex> tau, MatrixView c, Scratch scratch)
    {
        fixed (Complex* pa = factors.Data, pt = tau, pc = c.Data)
        {
            new Fortran().Flag(side == Side.Left ? 'L' : 'R').Flag(Flag(op)).Int(c.Rows).Int(c.Columns).Int(tau.Length)
                .Matrix(pa, factors.Stride).Array(pt).Matrix(pc, c.Stride).Work().Run(zunmqr, scratch);
        }
    }

    protected override bool Gesvd(MatrixView a, Span<double> values, MatrixView u, MatrixView vh, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        char job = u.IsEmpty ? 'N' : 'A';

        // It works along the rows of these two, and OpenBLAS reads past the end of a row. Only scratch memory has room for that.
        MatrixView copy = frame.Copy(a), rows = frame.Matrix(vh.Rows, vh.Columns);
        fixed (Complex* pa = copy.Data, pu = u.Data, pv = rows.Data)
        fixed (double* ps = values)
        {
            bool converged = new Fortran().Flag(job).Flag(job).Int(a.Rows).Int(a.Rows).Matrix(pa, copy.Stride).Array(ps)
                .Matrix(pu, u.Stride).Matrix(pv, vh.IsEmpty ? vh.Stride : rows.Stride).Work().Array(frame.Pointer<double>(5 * a.Rows))
                .Run(zgesvd, scratch);
            rows.CopyTo(vh);
            return converged;
        }
    }

    protected override bool Gbbrd(MatrixView band, int upper, Span<double> values, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = band.Columns;
        double* above = frame.Pointer<double>(n), work = frame.Pointer<double>(4 * n);
        fixed (Complex* pa = band.Data)
        fixed (double* ps = values)
        {
            new Fortran().Flag('N').Int(n).Int(n).Int(0).Int(band.Rows - 1 - upper).Int(upper).Matrix(pa, band.Stride).Array(ps).Array(
                above)
                .Matrix(null, 1).Matrix(null, 1).Matrix(null, 1).Array(frame.Pointer<Complex>(n)).Array(work).Run(zgbbrd, scratch);
            return new Fortran().Flag('U').Int(n).Int(0).Int(0).Int(0).Array(ps).Array(above)
                .Matrix(null, 1).Matrix(null, 1).Matrix(null, 1).Array(work).Run(dbdsqr, scratch);
        }
    }

    private static char Flag(Op op) => op == Op.None ? 'N' : 'C';
}
