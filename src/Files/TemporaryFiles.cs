using System.IO.Enumeration;

namespace LapackPseudo.Files;

/// <summary>
/// The files that results are written to before they get their names. Each is named after its destination, and is locked for as long as
/// it is written, so that one whose process was killed can be told from one that is in use.
/// </summary>
internal static class TemporaryFiles
{
    /// <summary>Of the destination's name, so that the whole stays within any file system's limit.</summary>
    private const int LongestLabel = 64;

    /// <summary>A new name beside the destination, which is a full path.</summary>
    public static string NameFor(string destination) =>
        Path.Join(Path.GetDirectoryName(destination), Name(destination, Path.GetRandomFileName()));

    /// <summary>Windows must allow the deletion of an interrupted run's open file. Unix locks on NFS only if nothing is shared.</summary>
    public static FileStream Create(string name) =>
        new(name, FileMode.CreateNew, FileAccess.ReadWrite, OperatingSystem.IsWindows() ? FileShare.Delete : FileShare.None, 1 << 16);

    /// <summary>Removes those that killed runs left for this destination. What cannot be removed stays, and does no harm.</summary>
    public static void RemoveAbandoned(string path)
    {
        try
        {
            string destination = FileIdentity.Target(path);
            string pattern = Name(destination, "????????.???");

            // The system's own matching treats "?" beside a dot differently from one platform to the next.
            foreach (string name in Directory.GetFiles(Path.GetDirectoryName(destination)!))
            {
                if (FileSystemName.MatchesSimpleExpression(pattern, Path.GetFileName(name), ignoreCase: false) && IsAbandoned(name))
                {
                    File.Delete(name);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // If the folder cannot be used, writing the result says so.
        }
    }

    private static string Name(string destination, string unique)
    {
        char[] label = Path.GetFileName(destination).ToCharArray();
        label = Array.ConvertAll(label[..Math.Min(label.Length, LongestLabel)], c => char.IsLetterOrDigit(c) || c is '.' or '-' ? c : '_');
        return $".lapackpseudo-{new string(label)}-{unique}.tmp";
    }

    /// <summary>A lock that can be taken twice shows a file system without locks, where nothing is known of the writer.</summary>
    private static bool IsAbandoned(string name)
    {
        using FileStream? first = TryLock(name), second = first is null ? null : TryLock(name);
        return first is not null && second is null;
    }

    private static FileStream? TryLock(string name)
    {
        try
        {
            return new(name, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
