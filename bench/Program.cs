using System.Globalization;
using BenchmarkDotNet.Running;
using LapackPseudo.Benchmarks;

switch (args)
{
    case [] or ["speed"]:
        SpeedTable.Print(check: null);
        return 0;
    case ["speed", "--check", string check]:
        SpeedTable.Print(check);
        return 0;
    case ["library"]:
        LibraryTable.Print();
        return 0;
    case ["embedding"]:
        EmbeddingTable.Print([true, false]);
        return 0;
    case ["embedding", "real" or "complex"]:
        EmbeddingTable.Print([args[1] == "real"]);
        return 0;
    case ["following", .. var rows] when rows.Length <= 2:
        FollowingTable.Print(rows.FirstOrDefault(), rows is [_, string order] ? int.Parse(order, CultureInfo.InvariantCulture) : null);
        return 0;
    case ["scaling", string picture]:
        ScalingTable.Print(picture);
        return 0;
    case ["accuracy", string folder]:
        AccuracyTable.Print(folder);
        return 0;
    case ["cliffs", string folder, .. var limit] when limit.Length <= 1:
        CliffsTable.Print(folder, limit is [string seconds] ? double.Parse(seconds, CultureInfo.InvariantCulture) : 60);
        return 0;
    case ["modes"]:
        ModesTable.PrintBesideSlepc();
        return 0;
    case ["parameters"]:
        ParameterTable.Print();
        return 0;
    case ["growth"]:
        ModesTable.PrintGrowth();
        return 0;
    case ["text"]:
        TextTable.Print();
        return 0;
    case ["kernels"]:
        BenchmarkRunner.Run<KernelBenchmarks>(KernelBenchmarks.Config);
        return 0;
    default:
        Console.Error.WriteLine("""
            speed [--check PROGRAM]   the command beside Octave's loops; PROGRAM RESULT.json A0.mtx ... checks each result
            library                   Eigensystem beside polyeig, two threads beside one, and the largest sizes
            embedding [real|complex]  ReusableSolver beside polyeig and a bare dgeev or zgeev, from n = 2 to 250
            following [SWEEP [N]]     a step of Follow beside a fresh solve, on each sweep of docs/embedding.md, from n = 32 to 250
            scaling PICTURE.png       time against n
            accuracy FOLDER           backward errors beside polyeig's, for each FOLDER/NAME/A0.mtx ...
            cliffs FOLDER [SECONDS]   every command on each of those, in units of one eigensolve; a run is stopped at 60 s
            modes                     twenty modes of large models, and a sweep of them, beside SLEPc
            growth                    time and memory of such a selection from n = 10,000 to a million
            parameters                10,000 samples of a box, dense beside polyeig and sparse beside SLEPc
            text                      our writing and parsing of numbers beside the runtime's
            kernels                   the SIMD kernels beside the processor's peak, by BenchmarkDotNet

            The command is packed and installed afresh, unless LAPACKPSEUDO_BENCH_COMMAND gives the path of one.
            """);
        return 2;
}
