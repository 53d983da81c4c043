using LapackPseudo.Interop;

namespace LapackPseudo.Tests.Interop;

/// <summary>Libraries that the tests build: broken ones, and a stand-in for MKL.</summary>
public sealed class LoadingTests : IDisposable
{
    private const string Runtime = "libmkl_rt.so.2";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_library_that_cannot_be_used_says_why()
    {
        StandIn.Compile(folder["libempty.so"], StandIn.Empty);
        StandIn.Compile(folder["libneedy.so"], ["-L.", "-lempty", .. StandIn.Empty]);
        File.WriteAllText(folder["text.so"], new string('x', 1000));
        Assert.Contains("cannot be loaded: libempty.so: cannot open", Refusal(folder["libneedy.so"]));
        Assert.Contains("cannot be loaded: invalid ELF header", Refusal(folder["text.so"]));
        Assert.Contains("it has no zggev", Refusal(folder["libempty.so"]));
        Assert.Contains("it is a folder", Refusal(folder.Path));
        Assert.Contains("absent.so: not found", Refusal(folder["absent.so"]));
    }

    [Fact]
    public void Mkl_is_found_through_its_root_and_held_to_one_thread_in_each_of_ours() => OwnProcess.Run(
        () =>
        {
            LapackLibrary mkl = LapackLibrary.Default;
            Assert.StartsWith("MKL 2025.1-Product (LAPACK 3.", mkl.Description);
            Assert.EndsWith($"/lib/intel64/{Runtime}: loaded", mkl.PlacesTried.Single());

            OwnProcess.Setter setLocal = OwnProcess.Function<OwnProcess.Setter>(mkl, "MKL_Set_Num_Threads_Local")!;
            int[] countsAfter = OwnProcess.AtOnce(3, index =>
            {
                setLocal(5 + index);
                Sensitivity sensitivity = Problems.Relative(Problems.Random(index, 8, 2));
                Truth.AssertAccurate(sensitivity.Eigensystem);
                sensitivity.Pseudospectrum(new() { Engine = SweepEngine.Qz, Threads = 2 });
                Assert.Throws<TimeoutException>(
                    () => sensitivity.Pseudospectrum(new() { OnSpectrum = (_, _, _) => throw new TimeoutException() }));
                return setLocal(0);
            });
            Assert.Equal([5, 6, 7], countsAfter);
            Assert.InRange(OwnProcess.Function<OwnProcess.Getter>(mkl, "stand_in_calls")!(), 3 * 200, int.MaxValue);
            Assert.Equal(0, OwnProcess.Function<OwnProcess.Getter>(mkl, "stand_in_threaded_calls")!());
        },
        Only("MKLROOT", Path.GetFullPath(Path.Join(Mkl("lib/intel64", without: "sequential"), "..", ".."))));

    [Fact]
    public void Mkl_is_found_on_the_loader_path_and_runs_without_its_threads() => OwnProcess.Run(
        () =>
        {
            Assert.Equal($"{Runtime}: loaded", LapackLibrary.Default.PlacesTried[^1]);
            Truth.AssertAccurate(Examples.Wing().Eigensystem());
        },
        Only("LD_LIBRARY_PATH", Mkl("lib", without: "intel_thread")));

    [Fact]
    public void Mkl_is_made_reproducible_unless_the_host_has_chosen_a_mode()
    {
        const int branch = 1, automatic = 2, compatible = 3;
        (string fresh, string chosen) = (Path.Join(Mkl("a", without: "intel_thread"), Runtime), Path.Join(Mkl("b", without: ""), Runtime));
        OwnProcess.Run(
            () =>
            {
                StandIn.Call(chosen, "MKL_CBWR_Set", compatible);
                LapackLibrary.Load(fresh);
                LapackLibrary.Load(chosen);
                Assert.Equal(automatic, StandIn.Call(fresh, "MKL_CBWR_Get", branch));
                Assert.Equal(compatible, StandIn.Call(chosen, "MKL_CBWR_Get", branch));
            },
            Only("LD_LIBRARY_PATH", ""));
    }

    [Fact]
    public void An_incomplete_mkl_is_passed_over_or_refused_by_the_missing_part() => OwnProcess.Run(
        () =>
        {
            Assert.StartsWith("OpenBLAS", LapackLibrary.Default.Description);
            Assert.Contains("has no mkl_core", Refusal("mkl"));
            foreach (string part in (string[])["intel_lp64", "avx2"])
            {
                Assert.Matches($"MKL is incomplete.*mkl_{part}", Refusal(Path.Join(Mkl(part, without: part), Runtime)));
            }
        },
        Only("LD_LIBRARY_PATH", Mkl("lib", without: "core")));

    private static string Refusal(string name) => Assert.Throws<DllNotFoundException>(() => LapackLibrary.Load(name)).Message;

    /// <summary>An environment in which one variable alone says where MKL is.</summary>
    private static (string, string)[] Only(string variable, string value) =>
    [
        (LapackLocator.Variable, ""), ("MKLROOT", ""), ("MKL_THREADING_LAYER", ""), ("MKL_INTERFACE_LAYER", ""), ("LD_LIBRARY_PATH", ""),
        ("MKL_CBWR", ""), (variable, value),
    ];

    /// <summary>Builds the stand-in in a new folder, beside all but one of MKL's parts.</summary>
    private string Mkl(string name, string without)
    {
        string place = Directory.CreateDirectory(folder[name]).FullName;
        StandIn.Compile(Path.Join(place, Runtime), StandIn.Source("mkl"), StandIn.OnOpenBlas);
        StandIn.Compile(Path.Join(place, "libiomp5.so"), StandIn.Empty);
        foreach (string part in ((string[])["core", "intel_lp64", "avx2", "intel_thread", "sequential"]).Except([without]))
        {
            File.WriteAllText(Path.Join(place, $"libmkl_{part}.so.2"), "");
        }

        return place;
    }
}
