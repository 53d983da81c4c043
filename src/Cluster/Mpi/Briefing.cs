using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace LapackPseudo.Cluster;

/// <summary>
/// What rank 0 broadcasts, so that another rank gets the same work without the input files and without an eigensolve. Only a selection
/// is solved again, since a rank needs the factorization too.
/// </summary>
internal static class Briefing
{
    /// <summary>No message is empty.</summary>
    public static void Send(Work work, Identity run, Action<ReadOnlySpan<byte>> put)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text))
        {
            run.Write(json);
        }

        put(text.WrittenSpan);
        if (run.Selection is null)
        {
            EigensystemTransfer.Send(work.Eigensystem, put);
        }
        else
        {
            SendPolynomial(work.Model.Polynomial, put);
        }

        put(BitConverter.GetBytes(work.Model.Parameters.Count));
        foreach (Parameter parameter in work.Model.Parameters)
        {
            put(MemoryMarshal.AsBytes(parameter.Name.AsSpan()));
            put(BitConverter.GetBytes(parameter.Tolerance));
            SendPolynomial(parameter.Change, put);
        }
    }

    /// <exception cref="InvalidDataException">This rank would not compute the bits that rank 0 does.</exception>
    public static Work Receive(Func<byte[]> take, ComputeOptions options)
    {
        using var document = JsonDocument.Parse(take());
        var run = Identity.Read(document.RootElement, Header.Version);
        var reporter = new Reporter(null);

        // Only the same build can read the eigensystem.
        if (run[Fact.Program] != Identity.ThisProgram)
        {
            throw Mismatch(Fact.Difference(Fact.Program, Identity.ThisProgram, run[Fact.Program], reporter));
        }

        Eigensystem eigensystem = run.Selection is { } selection
            ? ReceivePolynomial(take).Modes(selection, options)
            : EigensystemTransfer.Receive(take, options.Lapack ?? LapackLibrary.Default);
        Parameter[] parameters = [.. Enumerable.Range(0, BitConverter.ToInt32(take())).Select(_ =>
            new Parameter(new(MemoryMarshal.Cast<byte, char>(take())), BitConverter.ToDouble(take()), ReceivePolynomial(take)))];
        MatrixPolynomial p = eigensystem.Polynomial;
        var work = Work.Of(run, parameters.Length > 0 ? PerturbationModel.Parametric(p, parameters) : run.ModelOf(p), eigensystem, options);
        return Identity.Of(work).Difference(run, reporter) is { } difference ? throw Mismatch(difference) : work;
    }

    private static void SendPolynomial(MatrixPolynomial polynomial, Action<ReadOnlySpan<byte>> put)
    {
        List<byte[]> records = [];
        PolynomialFormat.Write(polynomial, record => records.Add(record.ToArray()));
        put(MemoryMarshal.AsBytes([polynomial.Order, polynomial.Degree, records.Count]));
        records.ForEach(record => put(record));
    }

    private static MatrixPolynomial ReceivePolynomial(Func<byte[]> take)
    {
        int[] shape = MemoryMarshal.Cast<byte, int>(take()).ToArray();
        return PolynomialFormat.Read(shape[0], shape[1], Enumerable.Range(0, shape[2]).Select(_ => take()));
    }

    private static InvalidDataException Mismatch(string difference) => new($"Its run is not that of rank 0: it {difference}.");
}
