namespace LapackPseudo.Cli.Shell;

/// <summary>Expands * and ? in a list of files as a Unix shell would, since cmd and PowerShell pass them on.</summary>
internal static class Wildcards
{
    /// <summary>The matches in alphabetical order. A word that names a file, or matches none, stays as it is.</summary>
    public static string[] Expand(string word) =>
        IsPattern(word) && !Path.Exists(word) && Matches(word, Directory.GetFiles) is [_, ..] matches ? matches : [word];

    /// <summary>The root of a long Windows path has a question mark of its own.</summary>
    private static bool IsPattern(string path) => path.AsSpan(Path.GetPathRoot(path.AsSpan()).Length).ContainsAny('*', '?');

    private static string[] Matches(string pattern, Func<string, string, EnumerationOptions, string[]> list)
    {
        (string parent, string name) = (Path.GetDirectoryName(pattern) ?? "", Path.GetFileName(pattern));
        var options = new EnumerationOptions { AttributesToSkip = name.StartsWith('.') ? FileAttributes.None : FileAttributes.Hidden };
        List<string> matches = [];
        foreach (string folder in IsPattern(parent) ? Matches(parent, Directory.GetDirectories) : [parent])
        {
            if (name.Length > 0 && Directory.Exists(folder is "" ? "." : folder))
            {
                matches.AddRange(list(folder is "" ? "." : folder, name, options).Select(match => Path.Join(folder, Path.GetFileName(match))));
            }
        }

        return [.. matches.Order(StringComparer.OrdinalIgnoreCase).ThenBy(match => match, StringComparer.Ordinal)];
    }
}
