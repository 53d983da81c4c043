using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LapackPseudo.Formats.Reading.Binary;
using LapackPseudo.Formats.Reading.Sparse;
using PureHDF;
using PureHDF.VOL.Native;

namespace LapackPseudo.Formats.Reading.Matlab;

/// <summary>
/// MAT version 7.3: HDF5 with the axes reversed, so that the stored order is MATLAB's, and the class in an attribute.
/// </summary>
internal sealed class Mat73(Hdf5Guard guard, NativeFile root)
{
    private const string Internals = "PureHDF.VOL.Native.";

    private Dictionary<ulong, IH5Object>? _referenced;

    // Inlining would load PureHDF for every format.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static List<Variable> Read(Stream stream, InputFile file)
    {
        Hdf5Guard guard = file.Own(new Hdf5Guard(stream, file.CancellationToken));
        NativeFile root = file.Own(guard.Run(() => H5File.Open(guard, leaveOpen: true)));
        return new Mat73(guard, root).Children(root);
    }

    /// <summary>The groups #refs# and #subsystem# hold the contents of cells and objects.</summary>
    private List<Variable> Children(IH5Group group) => guard.Run(() =>
    {
        List<IH5Object> children = [.. group.Children().Take(ReadLimits.Variables + 1).Where(child => !child.Name.StartsWith('#'))];
        ReadLimits.RequireVariables(children.Count);
        return children.ConvertAll(Describe);
    });

    private Variable Describe(IH5Object item)
    {
        string kind = item.AttributeExists("MATLAB_class") ? Text(item.Attribute("MATLAB_class")) : "";
        bool isNumeric = kind is "double" or "single" or "logical"
            or "int8" or "int16" or "int32" or "int64" or "uint8" or "uint16" or "uint32" or "uint64";
        return item switch
        {
            _ when item.AttributeExists("MATLAB_empty") => new OtherVariable(item.Name, "empty"),
            IH5Dataset array when isNumeric =>
                new NumericVariable(item.Name, Shape(array), () => guard.Run(() => new Entries(Values(array)))) { LoadsDensely = true },
            IH5Dataset cell when kind == "cell" => new CellVariable(item.Name, Shape(cell), () => Items(cell)),
            IH5Group parts when isNumeric && item.AttributeExists("MATLAB_sparse") => Sparse(parts),
            IH5Group fields when kind == "struct" => new StructVariable(item.Name, () => Children(fields)),
            _ => new OtherVariable(item.Name, kind switch { "char" => "text", "" => "no MATLAB class", _ => Excerpt.Of(kind) }),
        };
    }

    private static int[] Shape(IH5Dataset dataset) => [.. dataset.Space.Dimensions.Reverse().Select(length => checked((int)length))];

    private IEnumerable<Variable> Items(IH5Dataset cell)
    {
        int count = guard.Run(() => RequireSize(cell));
        ReadLimits.RequireVariables(count);
        ulong[] addresses = guard.Run(() => cell.Type.Size == sizeof(ulong)
            ? MemoryMarshal.Cast<byte, ulong>(Bytes(cell, count)).ToArray()
            : throw new InvalidDataException("a cell array is not stored as references."));
        return addresses.Select(address => guard.Run(() => Describe(Follow(address))));
    }

    /// <summary>PureHDF searches the whole file for each reference, so the group of their targets is indexed once.</summary>
    private IH5Object Follow(ulong address)
    {
        _referenced ??= !root.LinkExists("#refs#") ? [] : root.Group("#refs#").Children().DistinctBy(Address).ToDictionary(Address);
        return _referenced.GetValueOrDefault(address) ?? root.Get(Unsafe.BitCast<ulong, NativeObjectReference1>(address));

        static ulong Address(IH5Object item) => (ulong)Hidden(Hidden(item, "Reference")!, "Value")!;
    }

    /// <summary>Compressed columns, with the number of rows in the attribute. A zero matrix has neither rows nor data.</summary>
    private NumericVariable Sparse(IH5Group parts)
    {
        IH5Attribute height = parts.Attribute("MATLAB_sparse");
        Span<double> decoded = stackalloc double[1];
        Number(height.Type).Convert(((Memory<byte>)Hidden(Hidden(height, "Message")!, "InputData")!).ToArray(), decoded, stride: 1);
        int rows = SparseIndices.Index(decoded[0], int.MaxValue);
        int columns = checked((int)ReadLimits.Count(Shape(parts.Dataset("jc")))) - 1;
        return new(parts.Name, [rows, columns], () => guard.Run(() =>
            SparseIndices.Pair(Part("data"), SparseIndices.FromCompressedColumns(Indices("jc"), Indices("ir"), rows, columns))));

        Complex[] Part(string name) => parts.LinkExists(name) ? Values(parts.Dataset(name)) : [];
        double[] Indices(string name) => Array.ConvertAll(Part(name), index => index.Real);
    }

    private Complex[] Values(IH5Dataset dataset)
    {
        int count = RequireSize(dataset);
        bool isComplex = dataset.Type.Class == H5DataTypeClass.Compound;
        NumberType type = isComplex ? ComplexPart(dataset.Type) : Number(dataset.Type);
        var values = new Complex[count];
        type.Convert(Bytes(dataset, count), MemoryMarshal.Cast<Complex, double>(values.AsSpan()), stride: isComplex ? 1 : 2);
        return values;
    }

    // Reading into a span needs little reflection, and only for the types that native/command/PureHDF.rd.xml names.
    private static byte[] Bytes(IH5Dataset dataset, int count)
    {
        byte[] bytes = new byte[checked(count * dataset.Type.Size)];
        ((NativeDataset)dataset).Read(bytes.AsSpan());
        return bytes;
    }

    private static string Text(IH5Attribute attribute)
    {
        string[] text = [""];
        ((NativeAttribute)attribute).Read(text.AsSpan());
        return text[0];
    }

    private int RequireSize(IH5Dataset dataset)
    {
        double count = ReadLimits.Count(Shape(dataset));
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Hidden(dataset, "InternalExternalFileList") is not null)
        {
            throw new InvalidDataException($"the values of {Excerpt.Of(dataset.Name)} lie in other files.");
        }

        double chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? dataset.Layout.Chunks.Aggregate(1.0, (size, n) => size * n)
            : 0;
        ReadLimits.RequireNoBomb(Math.Max(count, chunk) * dataset.Type.Size, guard.Length);
        ReadLimits.RequireEntries(chunk);
        return ReadLimits.RequireEntries(count);
    }

    private static NumberType ComplexPart(IH5DataType type) =>
        type.Compound.Members is [{ Name: "real", Offset: 0 } real, { Name: "imag" } imaginary]
        && Number(real.Type) == Number(imaginary.Type) && imaginary.Offset == real.Type.Size && type.Size == 2 * real.Type.Size
            ? Number(real.Type)
            : throw new InvalidDataException("a complex array is not stored as pairs of 'real' and 'imag'.");

    private static NumberType Number(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', type.Size, IsBigEndian(type)),
        H5DataTypeClass.FixedPoint => new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size, IsBigEndian(type)),
        _ => throw new InvalidDataException($"a numeric array is stored as {type.Class}."),
    };

    private static bool IsBigEndian(IH5DataType type) =>
        Hidden(Hidden(Hidden(type, "_dataType")!, "BitField")!, "ByteOrder")!.ToString() == "BigEndian";

    /// <summary>PureHDF does not show byte orders, raw attributes, addresses or external storage. A missing member throws.</summary>
    [DynamicDependency("_dataType", Internals + "NativeDataType", "PureHDF")]
    [DynamicDependency("BitField", Internals + "DatatypeMessage", "PureHDF")]
    [DynamicDependency("ByteOrder", Internals + "FixedPointBitFieldDescription", "PureHDF")]
    [DynamicDependency("ByteOrder", Internals + "FloatingPointBitFieldDescription", "PureHDF")]
    [DynamicDependency("Message", typeof(NativeAttribute))]
    [DynamicDependency("InputData", Internals + "AttributeMessage", "PureHDF")]
    [DynamicDependency("Reference", typeof(NativeObject))]
    [DynamicDependency("Value", Internals + "NativeNamedReference", "PureHDF")]
    [DynamicDependency("InternalExternalFileList", typeof(NativeDataset))]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Each member is named above, and .ci/tool reaches each.")]
    private static object? Hidden(object owner, string member) => owner.GetType().InvokeMember(
        member,
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.GetField | BindingFlags.GetProperty,
        binder: null,
        owner,
        args: null,
        CultureInfo.InvariantCulture);
}
