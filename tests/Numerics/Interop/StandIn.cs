using System.ComponentModel;
using System.Runtime.InteropServices;

namespace LapackPseudo.Tests.Interop;

/// <summary>Builds the small C libraries that stand in for those of other vendors.</summary>
internal static class StandIn
{
    /// <summary>Links the OpenBLAS that does a stand-in's arithmetic.</summary>
    public const string OnOpenBlas = "-l:libopenblas.so.0";

    /// <summary>The source of a library with no code.</summary>
    public static readonly string[] Empty = ["-xc", "/dev/null"];

    public static string Source(string name) => Path.Join(Repository.Root, "tests/Numerics/Interop/StandIns", name + ".c");

    /// <summary>Compiles a shared library and returns its path. The test is skipped where that cannot be done.</summary>
    public static string Compile(string library, params string[] inputs)
    {
        Optional.RequireLinuxOnX64();
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(library)!).FullName;
        try
        {
            string[] arguments = ["-shared", "-fPIC", "-Wl,--no-as-needed", "-o", library, .. inputs, "-ldl"];
            (int exit, _, string error) = Programs.Start("gcc", arguments, folder, ("LC_ALL", "C")).Finish();
            Assert.SkipWhen(error.Contains("cannot find -l:libopenblas"), "OpenBLAS is not installed.");
            Assert.True(exit == 0, error);
        }
        catch (Win32Exception)
        {
            Assert.Skip("gcc is not installed.");
        }

        return library;
    }

    /// <summary>A function of a library that returns an integer.</summary>
    public static int Call(string library, string function) => Export<OwnProcess.Getter>(library, function)();

    /// <summary>A function of a library that takes an integer.</summary>
    public static int Call(string library, string function, int value) => Export<OwnProcess.Setter>(library, function)(value);

    private static T Export<T>(string library, string function) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(NativeLibrary.Load(library), function));
}
