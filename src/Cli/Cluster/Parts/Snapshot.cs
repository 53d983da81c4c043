using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using LapackPseudo.Cli.Arguments;
using LapackPseudo.Solver;

namespace LapackPseudo.Cli.Cluster;

/// <summary>
/// Planned work with its polynomial and eigensystem, as a sequence of messages. From it another rank, or <c>merge</c>,
/// gets the same work without the input files and without an eigensolve. A change here is a new <see cref="Header.Version"/>.
/// </summary>
internal sealed record Snapshot(Identity Identity, Input Input, Work Work)
{
    /// <summary>The most numbers in a message, so that no array is ever copied whole.</summary>
    private const int Chunk = 1 << 16;

    private const int NumbersPerEigenvalue = 7;

    public static Snapshot Read(Func<byte[]> take, ComputeOptions options)
    {
        using var document = JsonDocument.Parse(take());
        JsonElement root = document.RootElement;
        var run = Identity.Read(root.GetProperty("run"));
        MatrixPolynomial polynomial = ReadPolynomial(take);
        Eigensystem eigensystem = ReadEigensystem(take, polynomial, options.Lapack!);
        var model = PerturbationModel.Weighted(
            polynomial, Work.Numbers<double>(run[Identity.Weights]), Array.ConvertAll(run[Identity.Structure].Split(','), Structure.Parse));
        Work work = run[Identity.Command] == "grid"
            ? GridWork.Restore(run, model, eigensystem, options)
            : SweepWork.Restore(run, model, eigensystem, options);
        return new(run, new(polynomial, Strings("sources"), Strings("warnings")!), work);

        string[]? Strings(string name) =>
            root.TryGetProperty(name, out JsonElement list) ? [.. list.EnumerateArray().Select(each => each.ToString())] : null;
    }

    public static void Write(MatrixPolynomial polynomial, Action<ReadOnlySpan<byte>> put)
    {
        Polynomial p = polynomial.Stored.View;
        Put([p.Order, p.Band.Lower, p.Band.Upper, p.Degree], put);
        Put<Complex>(p.Entries, put);
    }

    public static void Write(Eigensystem eigensystem, Action<ReadOnlySpan<byte>> put)
    {
        (Decomposition eigen, Normalization units) = (eigensystem.Decomposition, eigensystem.Polynomial.Normalization);
        Put([eigen.Count, (int)eigen.Route, units.Variable, units.Value], put);
        Put<double>([.. eigen.Items.SelectMany(Flatten)], put);
        Put<Complex>(eigen.Rights.AsSpan(0, eigen.Count * eigen.Polynomial.Order), put);
        Put<Complex>(eigen.Lefts.AsSpan(0, eigen.Count * eigen.Polynomial.Order), put);
    }

    /// <summary>No message is empty.</summary>
    public void Write(Action<ReadOnlySpan<byte>> put)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            json.WritePropertyName("run");
            Identity.Write(json);
            WriteStrings(json, "sources", Input.Sources);
            WriteStrings(json, "warnings", Input.Warnings);
            json.WriteEndObject();
        }

        put(text.WrittenSpan);
        Write(Input.Polynomial, put);
        Write(Work.Eigensystem, put);
    }

    private static MatrixPolynomial ReadPolynomial(Func<byte[]> take)
    {
        int[] shape = Take<int>(4, take);
        var stored = new StoredPolynomial(new(shape[0], shape[1], shape[2]), shape[3]);
        Fill(stored.View.Entries, take);
        stored.View.UpdateNorms();
        return new(stored);
    }

    private static Eigensystem ReadEigensystem(Func<byte[]> take, MatrixPolynomial polynomial, LapackLibrary lapack)
    {
        int[] shape = Take<int>(4, take);
        int length = shape[0] * polynomial.Order;
        Limits.RequireArray(2.0 * length, "The set of eigenvectors");
        Eigenvalue[] items = [.. Take<double>(shape[0] * NumbersPerEigenvalue, take).Chunk(NumbersPerEigenvalue).Select(Unflatten)];
        Complex[] rights = Take<Complex>(length, take), lefts = Take<Complex>(length, take);
        return new(polynomial, new(polynomial.Normalized, items, rights, lefts, (Route)shape[1]), lapack);
    }

    private static double[] Flatten(Eigenvalue e) =>
        [e.Value.Real, e.Value.Imaginary, e.Slope.Real, e.Slope.Imaginary, e.Residual, e.Error, e.IsSimple ? 1 : 0];

    private static Eigenvalue Unflatten(double[] e) =>
        new() { Value = new(e[0], e[1]), Slope = new(e[2], e[3]), Residual = e[4], Error = e[5], IsSimple = e[6] != 0 };

    private static void WriteStrings(Utf8JsonWriter json, string name, IReadOnlyList<string>? strings)
    {
        if (strings is not null)
        {
            json.WriteStartArray(name);
            strings.ToList().ForEach(json.WriteStringValue);
            json.WriteEndArray();
        }
    }

    private static void Put<T>(ReadOnlySpan<T> numbers, Action<ReadOnlySpan<byte>> put)
        where T : struct
    {
        for (int first = 0; first < numbers.Length; first += Chunk)
        {
            put(MemoryMarshal.AsBytes(numbers.Slice(first, Math.Min(Chunk, numbers.Length - first))));
        }
    }

    private static T[] Take<T>(int count, Func<byte[]> take)
        where T : struct
    {
        var numbers = new T[count];
        Fill<T>(numbers, take);
        return numbers;
    }

    private static void Fill<T>(Span<T> numbers, Func<byte[]> take)
        where T : struct
    {
        for (int first = 0; first < numbers.Length; first += Chunk)
        {
            MemoryMarshal.Cast<byte, T>(take().AsSpan()).CopyTo(numbers[first..]);
        }
    }
}
