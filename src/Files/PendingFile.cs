namespace LapackPseudo.Files;

/// <summary>A file under a temporary name beside its destination. Disposing of it before <see cref="Commit"/> removes it.</summary>
internal sealed class PendingFile : IDisposable
{
    private static readonly List<string> Unfinished = [];
    private readonly string path;
    private readonly string destination;
    private readonly string temporary;

    public PendingFile(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);

        // Renaming over a symbolic link would replace the link, and leave the file that it names stale.
        (this.path, destination) = (path, FileIdentity.Target(path));
        string? obstacle = Directory.Exists(destination) ? "it is a folder"
            : File.Exists(destination) && new FileInfo(destination).IsReadOnly ? "it is read-only"
            : Path.GetFileName(destination).Length > 255 ? "its name is too long"
            : null;
        if (obstacle is not null)
        {
            throw new IOException($"Cannot write '{path}': {obstacle}.");
        }

        string folder = Path.GetDirectoryName(destination)!;
        temporary = TemporaryFiles.NameFor(destination);
        try
        {
            lock (Unfinished)
            {
                Stream = new(TemporaryFiles.Create(temporary), path);
                Unfinished.Add(temporary);
            }
        }
        catch (DirectoryNotFoundException error)
        {
            throw new IOException($"Cannot write '{path}': the folder '{folder}' does not exist.", error);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new IOException($"Cannot write '{path}': no file can be made in '{folder}'. {Cause(error)}", error);
        }
    }

    public NamedFileStream Stream { get; }

    /// <summary>
    /// Removes every unfinished file and runs <paramref name="exit"/> before any thread can start or finish another.
    /// </summary>
    public static void AbandonAll(Action exit)
    {
        lock (Unfinished)
        {
            Unfinished.ForEach(File.Delete);
            exit();
        }
    }

    /// <summary>The bytes reach the disk before the name does, or a node that fails could leave an empty file in place of the old one.</summary>
    public void Commit()
    {
        Stream.Sync();
        Stream.Dispose();
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(destination))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(destination));
            }

            lock (Unfinished)
            {
                File.Move(temporary, destination, overwrite: true);
                Unfinished.Remove(temporary);
            }
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new IOException($"Cannot write '{path}'. {Cause(error)}", error);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        lock (Unfinished)
        {
            if (Unfinished.Remove(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    private string Cause(Exception error) => error.GetBaseException().Message.Replace(temporary, path, StringComparison.Ordinal);
}
