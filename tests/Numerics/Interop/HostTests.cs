using LapackPseudo.Interop;

namespace LapackPseudo.Tests.Interop;

/// <summary>The library as a guest in someone else's process.</summary>
public class HostTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [Fact]
    public void Concurrent_callers_get_the_bits_of_a_lone_one_and_nothing_is_printed() => OwnProcess.Run(CallConcurrently);

    [Fact]
    public void A_library_without_locks_takes_concurrent_callers()
    {
        const string serial = "/usr/lib/x86_64-linux-gnu/openblas-serial/libopenblas.so.0";
        Optional.RequireLinuxOnX64();
        Assert.SkipUnless(File.Exists(serial), "The serial OpenBLAS is not installed.");
        OwnProcess.Run(
            () =>
            {
                Assert.Contains(" serial ", LapackLibrary.Default.Description);
                CallConcurrently();

                // Its race for a buffer lasts a few instructions, so only a great many short calls would show it.
                Assert.Equal([0, 0, 0, 0], OwnProcess.AtOnce(4, index => WrongSquares(index + 1, 50_000)));
            },
            [(LapackLocator.Variable, serial)]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_gate_admits_no_more_than_its_limit(int limit)
    {
        var gate = new CallerGate(limit);
        int inside = 0;
        int[] most = OwnProcess.AtOnce(12, _ => Enumerable.Range(0, 10).Max(_ =>
        {
            gate.Enter();
            int seen = Interlocked.Increment(ref inside);
            Thread.Sleep(1);
            Interlocked.Decrement(ref inside);
            gate.Exit();
            return seen;
        }));
        Assert.InRange(most.Max(), 1, limit);
    }

    [Fact]
    public void The_hosts_thread_count_comes_back()
    {
        LapackLibrary library = LapackLibrary.Default;
        Assert.SkipUnless(
            OwnProcess.Function<OwnProcess.Getter>(library, "openblas_get_parallel")?.Invoke() == 1, "No threaded OpenBLAS is in use.");
        OwnProcess.Run(() =>
        {
            OwnProcess.Getter get = OwnProcess.Function<OwnProcess.Getter>(library, "openblas_get_num_threads")!;
            OwnProcess.Setter set = OwnProcess.Function<OwnProcess.Setter>(library, "openblas_set_num_threads")!;
            set(3);
            Sensitivity sensitivity = Problems.Relative(Problems.Random(1, 6, 2));
            sensitivity.Pseudospectrum(new() { Threads = 2 });
            Assert.Equal(3, get());

            Assert.Throws<TimeoutException>(() => Sweep(() => throw new TimeoutException()));
            using var solver = new ReusableSolver(1, 1);
            Assert.Throws<InvalidInputException>(() => solver.Solve([1, double.NaN], new Complex[1]));
            Assert.Equal(3, get());

            // The first sweep starts before the second and ends before it, so neither may restore what it found.
            using ManualResetEventSlim firstInside = new(), secondInside = new();
            Task first = Task.Run(() => Sweep(() => Handshake(firstInside, secondInside)));
            Assert.True(firstInside.Wait(Patience));
            Sweep(() =>
            {
                secondInside.Set();
                Assert.True(first.Wait(Patience));
                Assert.Equal(1, get());
            });
            Assert.Equal(3, get());

            Sweep(() => set(2));
            Assert.Equal(2, get());

            void Sweep(Action during) => sensitivity.Pseudospectrum(new() { Threads = 1, Samples = 4, OnSpectrum = (_, _, _) => during() });
        });
    }

    private static void Handshake(ManualResetEventSlim mine, ManualResetEventSlim theirs)
    {
        mine.Set();
        Assert.True(theirs.Wait(Patience));
    }

    /// <summary>Each entry of the square of a constant matrix of order n is n times the square of the constant.</summary>
    private static int WrongSquares(double constant, int count)
    {
        const int n = 8;
        Complex[] a = [.. Enumerable.Repeat<Complex>(constant, n * n)], square = new Complex[n * n];
        return Enumerable.Range(0, count).Count(_ =>
        {
            LapackLibrary.Default.Routines.Multiply(Op.None, new(a, n, n), Op.None, new(a, n, n), new(square, n, n));
            return square.AsSpan().ContainsAnyExcept(n * constant * constant);
        });
    }

    private static void CallConcurrently()
    {
        Complex[][] alone = [.. Enumerable.Range(0, 4).Select(Solve)];
        Complex[][] together = OwnProcess.AtOnce(16, index => Solve(index % 4));
        Assert.All(together, (values, index) => Assert.Equal(alone[index % 4], values));

        static Complex[] Solve(int seed)
        {
            Sensitivity sensitivity = Problems.Relative(Problems.Random(seed, 24, 2, real: seed % 2 == 0));
            Pseudospectrum sweep = sensitivity.Pseudospectrum(new() { Samples = 2, Engine = SweepEngine.Qz, Threads = 2 });
            return [.. sensitivity.Eigensystem.Values, .. sweep.Curves.SelectMany(curve => curve.Spectra).SelectMany(values => values.ToArray())];
        }
    }
}
