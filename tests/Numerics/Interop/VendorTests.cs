using System.Runtime.CompilerServices;
using LapackPseudo.Interop;

namespace LapackPseudo.Tests.Interop;

/// <summary>The libraries of other systems, by their stand-ins: each must be found, held to one thread, and left as it was.</summary>
public sealed class VendorTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    /// <summary>The user's folder of libraries, as a process of its own sees it.</summary>
    private static string Installed(string name) => Path.Join(Environment.GetEnvironmentVariable("XDG_DATA_HOME"), "lapackpseudo/lib", name);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void OpenMp_is_held_on_each_thread_and_put_back()
    {
        Install("libopenblaso.so.0", StandIn.Source("openmp"), StandIn.OnOpenBlas);
        RunAlone(() => AssertHeld(LapackLibrary.Load(Installed("libopenblaso.so.0")), Installed("libopenblaso.so.0")));
    }

    /// <summary>Before 0.3.22 it passes its own count on to OpenMP, and the two must still come back apart.</summary>
    [Fact]
    public void Debians_build_with_OpenMp_gets_both_its_counts_back()
    {
        const string file = "/usr/lib/x86_64-linux-gnu/openblas-openmp/libopenblas.so.0";
        Assert.SkipUnless(File.Exists(file), "The OpenBLAS with OpenMP is not installed.");
        Optional.RequireLinuxOnX64();
        RunAlone(() =>
        {
            LapackLibrary library = LapackLibrary.Load(file);
            StandIn.Call(file, "openblas_set_num_threads", 2);
            StandIn.Call(file, "omp_set_num_threads", 3);
            using (library.Routines.SingleThreaded())
            {
                Assert.Equal((1, 1), Counts());
            }

            Truth.AssertAccurate(Problems.Random(1, 60, 2).Eigensystem(new() { Lapack = library }));
            Assert.Equal((2, 3), Counts());
        });

        static (int, int) Counts() => (StandIn.Call(file, "openblas_get_num_threads"), StandIn.Call(file, "omp_get_max_threads"));
    }

    [Fact]
    public void Accelerate_is_held_on_each_thread_and_put_back()
    {
        Install("Accelerate", StandIn.Source("accelerate"), StandIn.OnOpenBlas);
        RunAlone(() =>
        {
            string file = Installed("Accelerate");
            AssertHeld(LapackLibrary.Load(file), file, "BLASGetThreading", "BLASSetThreading", [0, 1, 0]);
        });
    }

    [Fact]
    public void FlexiBlas_is_found_and_its_backend_is_named_and_held()
    {
        const string backend = "libflexiblas_openblas-openmp.so";
        string file = Install(backend, StandIn.Source("openmp"), StandIn.OnOpenBlas);
        Install("libflexiblas.so.3", StandIn.Source("forwarder"), "-DFLEXIBLAS", $"-DBACKEND=\"{file}\"");
        RunAlone(() =>
        {
            LapackLibrary library = LapackLibrary.Load("flexiblas");
            Assert.StartsWith("FlexiBLAS on OpenBLAS 0.", library.Description);
            AssertHeld(library, Installed(backend));
        });
    }

    [Fact]
    public void A_backend_without_locks_takes_one_caller_also_behind_FlexiBlas()
    {
        string file = Install("libflexiblas_openblas-serial.so", StandIn.Source("serial"), StandIn.OnOpenBlas);
        Install("libflexiblas.so.3", StandIn.Source("forwarder"), "-DFLEXIBLAS", $"-DBACKEND=\"{file}\"");
        RunAlone(() => Assert.Equal(1, LapackLibrary.Load("flexiblas").Routines.MaxCallers));
    }

    [Fact]
    public void Fedoras_threaded_build_is_preferred_to_its_serial_one()
    {
        Install("libopenblas.so.0", StandIn.Source("serial"), StandIn.OnOpenBlas);
        Install("libopenblasp.so.0", [StandIn.OnOpenBlas, .. StandIn.Empty]);
        RunAlone(() => Assert.Equal(
            [$"{Installed("libopenblas.so.0")}: serial, so a threaded build would be preferred", $"{Installed("libopenblasp.so.0")}: loaded"],
            LapackLibrary.Load("openblas").PlacesTried));
    }

    [Fact]
    public void A_lapack_without_zgemm_takes_it_from_the_blas_that_it_has_loaded()
    {
        string blas = Install("libblas.so", [StandIn.OnOpenBlas, .. StandIn.Empty]);
        Install("liblapack.so.3", StandIn.Source("forwarder"), $"-DBACKEND=\"{blas}\"");
        RunAlone(() =>
        {
            LapackLibrary library = LapackLibrary.Load("reference");
            Assert.Equal($"{Installed("liblapack.so.3")}: loaded", library.PlacesTried.Single());
            Complex[] product = [0];
            library.Routines.Multiply(Op.None, new([2], 1, 1), Op.None, new([3], 1, 1), new(product, 1, 1));
            Assert.Equal(6, product[0]);
            Truth.AssertAccurate(Examples.Wing().Eigensystem(new() { Lapack = library }));
        });
    }

    private static void AssertHeld(LapackLibrary library, string counter) =>
        AssertHeld(library, counter, "stand_in_get_count", "stand_in_set_count", [5, 6, 7]);

    /// <summary>Threads with counts of their own compute at once, on further threads, and end by an exception.</summary>
    private static void AssertHeld(LapackLibrary library, string counter, string get, string set, int[] counts)
    {
        Assert.Equal(counts, OwnProcess.AtOnce(counts.Length, index =>
        {
            StandIn.Call(counter, set, counts[index]);
            MatrixPolynomial p = Problems.Random(index, 8, 2);
            Sensitivity sensitivity = p.Eigensystem(new() { Lapack = library }).Sensitivity(PerturbationModel.Relative(p));
            Truth.AssertAccurate(sensitivity.Eigensystem);
            sensitivity.Pseudospectrum(new() { Lapack = library, Engine = SweepEngine.Qz, Threads = 2 });
            Assert.Throws<TimeoutException>(
                () => sensitivity.Pseudospectrum(new() { Lapack = library, OnSpectrum = (_, _, _) => throw new TimeoutException() }));
            return StandIn.Call(counter, get);
        }));
        Assert.InRange(StandIn.Call(counter, "stand_in_calls"), counts.Length * 200, int.MaxValue);
        Assert.Equal(0, StandIn.Call(counter, "stand_in_threaded_calls"));
    }

    private string Install(string name, params string[] inputs) => StandIn.Compile(folder[$"lapackpseudo/lib/{name}"], inputs);

    private void RunAlone(Action body, [CallerMemberName] string test = "") => OwnProcess.Run(
        body, [("XDG_DATA_HOME", folder.Path), ("OMP_NUM_THREADS", "4"), ("LD_LIBRARY_PATH", ""), (LapackLocator.Variable, "managed")], test);
}
