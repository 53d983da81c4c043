using System.Text;
using System.Text.Json;
using LapackPseudo.Results;

namespace LapackPseudo.Formats.Reading;

/// <summary>Reads a saved JSON result back, whole. Fields that it does not know are passed over, so that a schema can grow.</summary>
internal static class JsonResultReader
{
    public static ResultRecord Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"{path}: there is no such file.", path);
        }

        using FileStream stream = File.OpenRead(path);
        return Read(stream, path);
    }

    public static ResultRecord Read(Stream stream, string name)
    {
        if (stream.CanSeek)
        {
            // The text, the parser's index of it and the numbers.
            SizeLimits.RequireMemory(4.0 * stream.Length, $"Reading {name}");
            if (stream.Length > 1 << 30)
            {
                throw new InsufficientMemoryException($"{name} is too large to read back: the limit is 1 GiB. Use fewer samples.");
            }
        }

        try
        {
            using var document = JsonDocument.Parse(AsUtf8(stream), new JsonDocumentOptions { MaxDepth = 16 });
            return Read(new JsonField(document.RootElement, ""));
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(
                $"{name}, line {error.LineNumber + 1}: this is not JSON, or it is cut short. Only .json results can be read back.", error);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{name} cannot be read as a result: {error.Message}.", error);
        }
    }

    /// <summary>Windows PowerShell saves redirected output as UTF-16, with a byte-order mark.</summary>
    private static Stream AsUtf8(Stream stream)
    {
        if (!stream.CanSeek)
        {
            return stream;
        }

        long start = stream.Position;
        Encoding? marked = (stream.ReadByte(), stream.ReadByte()) switch
        {
            (0xFF, 0xFE) => Encoding.Unicode,
            (0xFE, 0xFF) => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (marked is null)
        {
            stream.Position = start;
            return stream;
        }

        return Encoding.CreateTranscodingStream(stream, marked, Encoding.UTF8, leaveOpen: true);
    }

    private static ResultRecord Read(JsonField root)
    {
        if (root.Optional("format")?.Element.ToString() == "lapackpseudo shard")
        {
            throw new InvalidDataException("it is one shard of a run; merge them all first");
        }

        if (root["schema"].Count(1) is > ResultRecord.Schema and var schema)
        {
            throw new InvalidDataException($"it has schema {schema}, from a later release; this one reads {ResultRecord.Schema}");
        }

        string command = root["command"].Text();
        ProblemRecord problem = root.Problem();
        SpectrumRecord? spectrum = root.Optional("eigenvalues") is null ? null : root.Spectrum(problem);
        ResultRecord result = command switch
        {
            EigResult.Name => new EigResult(problem, spectrum ?? throw root["eigenvalues"].Expected("a list")),
            PseudospectrumResult.Name => ReadCurves(root, problem, spectrum),
            RandomResult.Name => ReadRandom(root, problem, spectrum),
            GridResult.Name => new GridResult(problem, spectrum, root.Grid()) { Engine = root.Engine() },
            DefectivityResult.Name => new DefectivityResult(problem, spectrum, root["witness"].Witness(problem)),
            StabilityResult.Name => ReadStability(root, problem, spectrum),
            _ => throw root["command"].Expected("eig, pseudospectrum, random, grid, defectivity or stability"),
        };
        return result with { Warnings = root["warnings"].List(warning => warning.Text()) };
    }

    private static PseudospectrumResult ReadCurves(JsonField root, ProblemRecord problem, SpectrumRecord? spectrum)
    {
        int last = (spectrum?.Eigenvalues.Count ?? 0) - 1, samples = root["samples"].Count(1, SizeLimits.Samples);
        CurveRecord[] curves = root["curves"].List(
            curve => new CurveRecord(curve["eigenvalue"].Count(0, last), curve["spectra"].Spectra(problem, spectrum))
            {
                ParameterValues = curve.ParameterValues(problem, samples),
            });
        return new(problem, spectrum, root["epsilon"].Number(), samples, curves)
        {
            Engine = root.Engine(),
            Boundary = root.Optional("grid") is { } grid
                ? new(grid.Grid(), root.Optional("nearness")?.List(ratio => ratio.Size(), 3))
                : null,
        };
    }

    private static RandomResult ReadRandom(JsonField root, ProblemRecord problem, SpectrumRecord? spectrum)
    {
        long seed = root["seed"].Integer(long.MinValue, long.MaxValue);
        int samples = root["samples"].Count(1, SizeLimits.Samples);
        ReadOnlyMemory<Complex>[] spectra = root["spectra"].Spectra(problem, spectrum);
        return new(problem, spectrum, root["epsilon"].Number(), samples, seed, spectra)
        {
            Engine = root.Engine(),
            ParameterValues = root.ParameterValues(problem, samples),
            Region = root.Optional("region")?.Text(),
            Unstable = root.Optional("unstableShare") is { } share && root["unstableInterval"].List(end => end.Number(), 2) is var ends
                ? new(share.Number(), ends[0], ends[1])
                : null,
        };
    }

    private static StabilityResult ReadStability(JsonField root, ProblemRecord problem, SpectrumRecord? spectrum) =>
        new(problem, spectrum, root["region"].Text(), root.Optional("witness")?.Witness(problem))
        {
            Radius = root.Optional("stable") is { } stable
                ? new(stable.Boolean(), root["lowerBound"].Size(), root["upperBound"].Size(), root["setByInfinity"].Boolean())
                : null,
            Extent = root.Member("pseudospectralAbscissa") is { } abscissa
                ? new(root["epsilon"].Number(), abscissa.IsNull ? double.PositiveInfinity : abscissa.Number(), root["pseudospectralRadius"].Size())
                : null,
        };
}
