namespace LapackPseudo.Tests;

/// <summary>An empty folder that lasts for one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("lapackpseudo-").FullName;

    /// <summary>The names of all that it holds, hidden files too, in order.</summary>
    public string[] Names => [.. new DirectoryInfo(Path).GetFileSystemInfos().Select(entry => entry.Name).Order(StringComparer.Ordinal)];

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
