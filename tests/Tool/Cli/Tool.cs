using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using LapackPseudo.Cli;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Tests.Cli;

/// <summary>Runs the command: in this process, which is quick, or as the executable.</summary>
internal static class Tool
{
    /// <summary>That of this build, unless an installed one is named.</summary>
    public static string Executable { get; } = Environment.GetEnvironmentVariable("LAPACKPSEUDO_TEST_COMMAND")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "lapackpseudo.exe" : "lapackpseudo");

    /// <summary>Splits <paramref name="line"/> at its spaces, and appends <paramref name="more"/> as they are.</summary>
    public static (int Exit, string Output, string Error) Run(string line, params string[] more)
    {
        using MemoryStream output = new(), error = new();
        int exit = Application.Run([.. Words(line), .. more], new Terminal(output, error, IsInteractive: false, CancellationToken.None));
        return (exit, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>The output of a run that must succeed.</summary>
    public static string Output(string line, params string[] more)
    {
        (int exit, string output, string error) = Run(line, more);
        Assert.True(exit == 0, $"{line}: {error}");
        return output;
    }

    public static JsonNode Json(string line, params string[] more) => JsonNode.Parse(Output(line + " --json", more))!;

    /// <summary>The one message of a run that must fail.</summary>
    public static string Failure(int code, string line, params string[] more)
    {
        (int exit, string output, string error) = Run(line, more);
        Assert.True(exit == code, $"exit {exit}: {error}");
        Assert.Empty(output);
        string message = error[error.IndexOf("error: ", StringComparison.Ordinal)..];
        Assert.DoesNotContain("Parameter", message);
        return message;
    }

    public static Process Start(string line, ScratchFolder folder, params (string Name, string Value)[] environment) =>
        Programs.Start(Executable, Words(line), folder.Path, environment);

    /// <summary>Writes A0.mtx, A1.mtx, ... into a new folder, and returns their paths.</summary>
    public static string[] Save(string folder, params Complex[][,] coefficients)
    {
        Directory.CreateDirectory(folder);
        return [.. coefficients.Select((matrix, power) =>
        {
            int n = matrix.GetLength(0);
            string path = Path.Combine(folder, $"A{power}.mtx");
            IEnumerable<string> entries = Enumerable.Range(0, n * n).Select(k => matrix[k % n, k / n])
                .Select(z => FormattableString.Invariant($"{z.Real:R} {z.Imaginary:R}"));
            File.WriteAllLines(path, ["%%MatrixMarket matrix array complex general", $"{n} {n}", .. entries]);
            return path;
        })];
    }

    public static Complex Point(this JsonNode? pair) => new((double)pair![0]!, (double)pair[1]!);

    private static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
