using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace LapackPseudo.Benchmarks;

/// <summary>A temporary folder in which the command and Octave are run, each on one thread.</summary>
internal sealed class Workshop : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("lapackpseudo-bench");

    private string? command = Environment.GetEnvironmentVariable("LAPACKPSEUDO_BENCH_COMMAND") is { Length: > 0 } given
        ? Path.GetFullPath(given)
        : null;

    /// <summary>The least of several times, which is the one that other processes disturbed least.</summary>
    public static double Best(int runs, Action work)
    {
        double best = double.PositiveInfinity;
        for (int run = 0; run < runs; run++)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return best;
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Header(params string[] titles)
    {
        Row(titles);
        Console.WriteLine($"|{string.Concat(titles.Select(_ => "---|"))}");
    }

    /// <summary>A time to three digits.</summary>
    public static string Time(double seconds) => seconds < 1 ? $"{Round(seconds * 1e3):#,0.###} ms" : $"{Round(seconds):#,0.##} s";

    public static string Ratio(double ratio) => $"{Round(ratio):#,0.##}×";

    public static string Peer(string file) => Path.Combine(Setting("Peer"), file);

    /// <summary>A0.mtx, A1.mtx and so on.</summary>
    public static string[] Coefficients(string folder) =>
        [.. Directory.GetFiles(Path.GetFullPath(folder), "A*.mtx").OrderBy(file => file.Length).ThenBy(file => file)];

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder.FullName,
            Environment = { ["OPENBLAS_NUM_THREADS"] = "1", ["OMP_NUM_THREADS"] = "1" },
        };
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {errors.Result}{output}");
    }

    /// <summary>The whole process: its best time, its peak memory by GNU time, and what it printed.</summary>
    public (double Seconds, double Megabytes, string Output) Command(int runs, params string[] arguments)
    {
        command ??= Install();
        string output = "";
        double seconds = Best(
            runs, () => output = Run("/usr/bin/time", ["-f", "%M", "-o", "peak", command, .. arguments, "--threads", "1"]));
        return (seconds, double.Parse(File.ReadAllText(PathOf("peak")), CultureInfo.InvariantCulture) * 1024 / 1e6, output);
    }

    /// <summary>The time of one run: infinite if it is stopped at the limit, and NaN if the command refuses or finds nothing.</summary>
    public double Within(double limit, params string[] arguments)
    {
        command ??= Install();
        string status = "";
        double seconds = Best(1, () => status = Run(
            "sh", ["-c", $"timeout -s KILL {limit} \"$@\" >/dev/null; echo $?", "sh", command, .. arguments, "--threads", "1"]).Trim());
        return status switch
        {
            "0" => seconds,
            "2" or "3" => double.NaN,
            _ when seconds >= limit => double.PositiveInfinity,
            _ => throw new InvalidOperationException($"'{string.Join(' ', arguments)}' ended with the status {status}."),
        };
    }

    /// <summary>Calls a function of the peer folder on the polynomial, and returns the numbers that it prints.</summary>
    public double[] Octave(string function, MatrixPolynomial p, string arguments)
    {
        using (var writer = new BinaryWriter(File.Create(PathOf("p.bin"))))
        {
            writer.Write((double)p.Order);
            writer.Write((double)p.Degree);
            for (int k = 0, n = p.Order; k < n * n * (p.Degree + 1); k++)
            {
                Complex entry = p[k / (n * n), k % n, k / n % n];
                writer.Write(entry.Real);
                writer.Write(entry.Imaginary);
            }
        }

        string output = Run("octave-cli", "--norc", "--quiet", "--path", Setting("Peer"), "--eval", $"{function}('p.bin', {arguments})");
        return [.. output.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
    }

    /// <summary>The seconds an angle of Octave's loops over polyeig and over eig(B\A), for the first curve of a sweep.</summary>
    public double[] OctaveLoops(Sensitivity sensitivity, int angles)
    {
        SensitivePair pair = sensitivity.MostSensitivePair!;
        Complex lambda = sensitivity.Eigensystem.Values[pair.First];
        string arguments = $"'{sensitivity.Model.Structures[0]}', complex({lambda.Real}, {lambda.Imaginary}), {pair.Epsilon}, {angles}";
        return Octave("polyeig_loop", sensitivity.Eigensystem.Polynomial, arguments);
    }

    /// <summary>Writes the coefficients as Matrix Market files with 17 digits, and returns their names.</summary>
    public string[] Save(MatrixPolynomial p) => [.. Enumerable.Range(0, p.Degree + 1).Select(power =>
    {
        using var writer = new StreamWriter(PathOf($"A{power}.mtx"));
        writer.WriteLine($"%%MatrixMarket matrix array complex general\n{p.Order} {p.Order}");
        for (int k = 0; k < p.Order * p.Order; k++)
        {
            Complex entry = p[power, k % p.Order, k / p.Order];
            writer.WriteLine($"{entry.Real:e16} {entry.Imaginary:e16}");
        }

        return $"A{power}.mtx";
    })];

    public void PrintSetUp() => Console.WriteLine(
        $"{Run("octave-cli", "--version").Split('\n')[0]}; {LapackLibrary.Default}; {Solver.Lanes.Bits}-bit vectors; .NET {Environment.Version}\n");

    public void Dispose() => folder.Delete(recursive: true);

    private static double Round(double value) => double.Parse($"{value:e2}", CultureInfo.InvariantCulture);

    private static string Setting(string key) =>
        typeof(Workshop).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(setting => setting.Key == key).Value!;

    /// <summary>By the README's two commands, but into this folder.</summary>
    private string Install()
    {
        string repository = Setting("Repository"), packages = Path.Join(repository, "artifacts/packages");
        Console.Error.WriteLine("Packing and installing the command.");
        Run("dotnet", "pack", Path.Join(repository, "LapackPseudo.sln"), "--disable-build-servers");
        Run("dotnet", "tool", "install", "LapackPseudo.Cli", "--tool-path", "tool", "--source", packages);
        return PathOf("tool/lapackpseudo");
    }
}
