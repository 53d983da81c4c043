using LapackPseudo.Files;
using LapackPseudo.Formats.Reading;
using LapackPseudo.Formats.Writing;
using LapackPseudo.Results;

namespace LapackPseudo.Formats;

/// <summary>
/// Saves results as the command does: as .json, .csv, .mat or .npz, by the path's extension, whole or not at all. Reads .json back.
/// </summary>
public static class ResultFile
{
    /// <summary>Reads a .json result that this release or an earlier one saved.</summary>
    /// <param name="path">The file, of at most 1 GiB.</param>
    /// <exception cref="InvalidDataException">It is damaged, or is no JSON result.</exception>
    /// <exception cref="IOException">It cannot be opened.</exception>
    /// <exception cref="InsufficientMemoryException">It is past the limit or the memory available.</exception>
    public static ResultData Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(JsonResultReader.Read(path));
    }

    /// <summary>Saves a result that was read back or joined from shards, with all its fields.</summary>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="result">What to save.</param>
    /// <exception cref="ArgumentException">The format is unknown or cannot hold the result, or its spectra were not kept.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(string path, ResultData result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(path, result.Record);
    }

    /// <summary>Saves the eigenvalues, their condition numbers and the most sensitive pair.</summary>
    /// <remarks>
    /// The file also has the estimates of <see cref="Sensitivity.Boundedness"/>, which take an eigensolve of the leading coefficient.
    /// The token that was given to <see cref="Eigensystem.Sensitivity"/> cancels that; the rest is then saved, with a warning.
    /// </remarks>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="result">What to save.</param>
    /// <param name="vectors">Whether to save the left and right eigenvectors too; a .csv file has no place for them.</param>
    /// <exception cref="ArgumentException">The extension is unknown, or its format cannot hold the result.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(string path, Sensitivity result, bool vectors = false)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(path, result.ToFullRecordUnlessCancelled(vectors));
    }

    /// <summary>Saves the spectra of maximal or random perturbations, with the unperturbed eigenvalues.</summary>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="result">What to save.</param>
    /// <exception cref="ArgumentException">The format is unknown or cannot hold the result, or no spectra were kept.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(string path, Pseudospectrum result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(path, result.ToRecord());
    }

    /// <summary>Saves the exact pseudospectrum, with the eigenvalues if they were computed to place its box.</summary>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="result">What to save.</param>
    /// <exception cref="ArgumentException">The extension is unknown, or its format cannot hold the result.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(string path, PseudospectrumGrid result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(path, result.ToRecord());
    }

    /// <summary>Saves a bound on the distance to defectivity, with its witness and the unperturbed eigenvalues.</summary>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="result">What to save.</param>
    /// <exception cref="ArgumentException">The extension is unknown, or its format cannot hold the result.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(string path, Defectivity result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(path, result.ToRecord());
    }

    /// <summary>Saves a stability radius, with its witness and the unperturbed eigenvalues.</summary>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="result">What to save.</param>
    /// <exception cref="ArgumentException">The extension is unknown, or its format cannot hold the result.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(string path, Stability result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(path, result.ToRecord());
    }

    private static void Write(string path, ResultRecord result)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (result is SweepResult sweep && sweep.Families.Any(family => family.Spectra.Count != sweep.Samples))
        {
            throw new InvalidInputException(
                $"The result does not hold {sweep.Samples} spectra for each curve, as happens when they go to a callback.", nameof(result));
        }

        Func<Stream, ResultWriter> create = ResultWriter.For(path);
        AtomicFile.Write(path, stream =>
        {
            using ResultWriter writer = create(stream);
            writer.Write(result);
        });
    }
}
