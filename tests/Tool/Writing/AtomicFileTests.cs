using LapackPseudo.Files;

namespace LapackPseudo.Tests.Writing;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        File.WriteAllText(folder["r.json"], "old");
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(folder["r.json"], stream =>
        {
            stream.Write(new byte[1 << 20]);
            throw new OperationCanceledException();
        }));
        Assert.Equal(["r.json"], folder.Names);
        Assert.Equal("old", File.ReadAllText(folder["r.json"]));
    }

    [Fact]
    public void Replacing_a_file_keeps_its_links_and_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no file modes.");
            return;
        }

        const UnixFileMode secret = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.WriteAllText(folder["r.json"], "old");
        File.SetUnixFileMode(folder["r.json"], secret);
        File.CreateSymbolicLink(folder["latest.json"], "r.json");
        AtomicFile.Write(folder["latest.json"], stream => stream.Write("new"u8));
        Assert.Equal("new", File.ReadAllText(folder["r.json"]));
        Assert.Equal(secret, File.GetUnixFileMode(folder["r.json"]));
        Assert.Equal("r.json", new FileInfo(folder["latest.json"]).LinkTarget);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1 << 20)]
    public void A_full_disk_is_reported_under_the_name_that_the_user_gave(int bytes)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has a device that is always full.");
        using var full = new NamedFileStream(new("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite), "r.json");
        IOException error = Assert.Throws<IOException>(() =>
        {
            full.Write(new byte[bytes]);
            full.Sync();
        });
        Assert.Equal("Cannot write 'r.json'. No space left on device.", error.Message);
    }

    [Fact]
    public void Only_the_abandoned_files_of_one_destination_are_removed()
    {
        string abandoned = TemporaryFiles.NameFor(folder["r 1.json"]), other = TemporaryFiles.NameFor(folder["r 1.json-2.json"]);
        Array.ForEach([abandoned, other], name => File.WriteAllText(name, "half"));
        using var live = new PendingFile(folder["r 1.json"]);
        TemporaryFiles.RemoveAbandoned(folder["r 1.json"]);
        live.Commit();
        Assert.Equal((false, true), (File.Exists(abandoned), File.Exists(other)));
    }

    [Fact]
    public void The_check_names_the_cause_and_leaves_nothing()
    {
        AtomicFile.RequireWritable(folder["r.json"]);
        Assert.Contains("does not exist", Assert.Throws<IOException>(() => AtomicFile.RequireWritable(folder["absent/r.json"])).Message);
        Assert.Contains("is a folder", Assert.Throws<IOException>(() => AtomicFile.RequireWritable(folder.Path)).Message);
        Assert.ThrowsAny<IOException>(() => AtomicFile.RequireWritable(folder[new string('r', 300) + ".json"]));
        Assert.Empty(folder.Names);
    }
}
