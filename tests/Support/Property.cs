using CsCheck;

namespace LapackPseudo.Tests;

/// <summary>Seeded property tests. CsCheck fixes only its first case by a seed, so the cases are drawn here from one generator.</summary>
internal static class Property
{
    /// <summary>Multiplies the number of cases, for a longer search than CI has time for.</summary>
    public static readonly int Effort = int.TryParse(Environment.GetEnvironmentVariable("LAPACKPSEUDO_TEST_EFFORT"), out int effort)
        ? effort
        : 1;

    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> check)
    {
        var random = new PCG(1, 2026);
        List<string> failures = [];
        for (int i = 0; i < cases * Effort; i++)
        {
            T value = generator.Generate(random, null, out _);
            if (Record.Exception(() => check(value)) is { } failure)
            {
                failures.Add($"{value}: {failure.Message.ReplaceLineEndings(" ")}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} of {cases * Effort} cases fail:\n{string.Join('\n', failures.Take(12))}");
    }
}
