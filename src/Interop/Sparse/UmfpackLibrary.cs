using System.Runtime.InteropServices;
using CSparse;

namespace LapackPseudo.Interop;

/// <summary>
/// UMFPACK for meshes of curves and surfaces, and another library for the rest. On such meshes a solve by MUMPS goes mostly into calls
/// of BLAS on tiny blocks. UMFPACK hands out its factors, so <see cref="Triangle"/> can solve with them five times as fast.
/// T. A. Davis, Algorithm 832: UMFPACK V4.3, an unsymmetric-pattern multifrontal method, ACM Trans. Math. Softw. 30 (2004).
/// </summary>
internal sealed unsafe class UmfpackLibrary(nint library, string name, SparseLibrary other) : SparseLibrary
{
    /// <summary>A matrix with more in a row, or more operations for each unknown, is a solid's. So many entries fit its 32-bit interface.</summary>
    private const double MostInARow = 60, MostOperations = 1e5, MostEntries = 4e7;

    /// <summary>Places in its arrays of controls and of information.</summary>
    private const int SymmetricThreshold = 15, Scaling = 16, StrategyUsed = 18, SymmetricEntries = 36, SymmetricOperations = 37;

    private const int SymmetricStrategy = 3, Singular = 1, OutOfMemory = -1;

    private readonly BlasThreads? threads = BlasThreads.Behind(library);

    public override string Description => $"{other.Description}, and {name} for thin meshes";

    private string Name => name;

    public override SparseFactors Analyse(SparseInput matrix, SavedOrdering saved)
    {
        Factors? factors = matrix.HasWeakDiagonal || matrix.Rows.Length > MostInARow * matrix.Order ? null : new(this, matrix);
        if (factors is { Suits: true })
        {
            return factors;
        }

        factors?.Dispose();
        return other.Analyse(matrix, saved);
    }

    private SuiteSparseMemory InHugePages() => new(library);

    private nint Routine(string routine, bool isReal) => NativeLibrary.GetExport(library, $"umfpack_{(isReal ? 'd' : 'z')}i_{routine}");

    /// <summary>The complex routines take a second array of values, which is null where the two parts alternate in the first.</summary>
    private sealed class Factors : SparseFactors
    {
        private readonly UmfpackLibrary library;
        private readonly double[] controls = new double[20], information = new double[90];
        private readonly bool isReal;
        private SparseInput? a;
        private nint symbolic;
        private TriangularFactors? lu;

        public Factors(UmfpackLibrary library, SparseInput a)
        {
            (this.library, this.a, isReal, int n) = (library, a, a.IsReal, a.Order);
            nint routine = library.Routine("symbolic", isReal), result;
            using var memory = library.InHugePages();
            fixed (double* control = controls, info = information, values = a.Values)
            fixed (int* starts = a.Starts, rows = a.Rows)
            {
                ((delegate* unmanaged<double*, void>)library.Routine("defaults", isReal))(control);
                (control[SymmetricThreshold], control[Scaling]) = (0.01, 0);
                int status = isReal
                    ? ((delegate* unmanaged<int, int, int*, int*, double*, nint*, double*, double*, int>)routine)(n, n, starts, rows, values, &result, control, info)
                    : ((delegate* unmanaged<int, int, int*, int*, double*, void*, nint*, double*, double*, int>)routine)(n, n, starts, rows, values, null, &result, control, info);
                symbolic = result;
                Suits = status == 0 && info[StrategyUsed] == SymmetricStrategy && info[SymmetricEntries] <= MostEntries
                    && info[SymmetricOperations] <= (isReal ? 1 : 4) * MostOperations * n;
            }

            // Its own factors, and then our copy with an index to each entry.
            Bytes = Math.Max(information[SymmetricEntries], 0) * (isReal ? 24 : 42);
        }

        public bool Suits { get; }

        public override string Library => library.Name;

        public override double Bytes { get; }

        public override int CheapBlock => 6;

        public override bool Factor(CancellationToken cancellation)
        {
            nint routine = library.Routine("numeric", isReal), numeric = 0;
            try
            {
                using var scope = new BlasThreads.Scope(library.threads);
                using var memory = library.InHugePages();
                fixed (double* control = controls, info = information, values = a!.Values)
                fixed (int* starts = a.Starts, rows = a.Rows)
                {
                    int status = isReal
                        ? ((delegate* unmanaged<int*, int*, double*, nint, nint*, double*, double*, int>)routine)(starts, rows, values, symbolic, &numeric, control, info)
                        : ((delegate* unmanaged<int*, int*, double*, void*, nint, nint*, double*, double*, int>)routine)(starts, rows, values, null, symbolic, &numeric, control, info);
                    lu = Checked(status) == Singular ? null : Extract(numeric, a.Order);
                    return lu is not null;
                }
            }
            finally
            {
                ((delegate* unmanaged<nint*, void>)library.Routine("free_numeric", isReal))(&numeric);
                Release();
            }
        }

        public override void Solve(bool transposed, Span<double> columns, int count) => lu!.Solve(transposed, columns, count);

        protected override void Release()
        {
            (nint handle, symbolic, a) = (symbolic, 0, null);
            ((delegate* unmanaged<nint*, void>)library.Routine("free_symbolic", isReal))(&handle);
        }

        private static int Checked(int status) => status >= 0 ? status
            : status == OutOfMemory ? throw new InsufficientMemoryException("The sparse factorization by UMFPACK ran out of memory.")
            : throw new InvalidOperationException($"UMFPACK reports the error {status}.");

        private TriangularFactors Extract(nint numeric, int n)
        {
            int lower, upper, unused;
            Checked(((delegate* unmanaged<int*, int*, int*, int*, int*, nint, int>)library.Routine("get_lunz", isReal))(&lower, &upper, &unused, &unused, &unused, numeric));
            var result = new TriangularFactors(new(n, lower, isReal), new(n, upper, isReal), new int[n], new int[n]);
            nint routine = library.Routine("get_numeric", isReal);
            fixed (int* lp = result.Lower.Starts, lj = result.Lower.Indices, up = result.Upper.Starts, ui = result.Upper.Indices)
            fixed (int* p = result.RowPlaces, q = result.ColumnPlaces)
            fixed (double* lx = result.Lower.Values, ux = result.Upper.Values)
            {
                Checked(isReal
                    ? ((delegate* unmanaged<int*, int*, double*, int*, int*, double*, int*, int*, void*, void*, void*, nint, int>)routine)(
                        lp, lj, lx, up, ui, ux, p, q, null, null, null, numeric)
                    : ((delegate* unmanaged<int*, int*, double*, void*, int*, int*, double*, void*, int*, int*, void*, void*, void*, void*, nint, int>)routine)(
                        lp, lj, lx, null, up, ui, ux, null, p, q, null, null, null, null, numeric));
            }

            result.Upper.InvertDiagonal();
            return result with { RowPlaces = Permutation.Invert(result.RowPlaces), ColumnPlaces = Permutation.Invert(result.ColumnPlaces) };
        }
    }
}
