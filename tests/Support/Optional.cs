using System.Runtime.InteropServices;

namespace LapackPseudo.Tests;

/// <summary>What a test needs and a plain clone may lack: the reference data, or another program.</summary>
internal static class Optional
{
    /// <summary>CI sets it where it has the reference data and has installed every program, so that no test can skip unnoticed.</summary>
    public const string Variable = "LAPACKPSEUDO_TEST_COMPLETE";

    /// <summary>For a test that uses Debian's own programs or libraries. An emulated Windows or Arm sees them, but cannot use them.</summary>
    public static void RequireLinuxOnX64() => Assert.SkipUnless(
        OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64, "The test is for Linux on x86-64.");

    /// <summary>Skips the test if something is absent; or fails it, where nothing should be.</summary>
    public static void Require(bool isPresent, string otherwise)
    {
        if (!isPresent && Environment.GetEnvironmentVariable(Variable) == "1")
        {
            Assert.Fail($"{otherwise} With {Variable}=1 that is a failure.");
        }

        Assert.SkipUnless(isPresent, otherwise);
    }
}
