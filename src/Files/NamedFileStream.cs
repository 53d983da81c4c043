using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace LapackPseudo.Files;

/// <summary>A file whose failures to write are reported under the name that the user gave, whatever it is called meanwhile.</summary>
internal sealed partial class NamedFileStream(FileStream file, string name) : Stream
{
    public override bool CanRead => file.CanRead;

    public override bool CanSeek => file.CanSeek;

    public override bool CanWrite => file.CanWrite;

    public override long Length => file.Length;

    public override long Position
    {
        get => file.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    public override int Read(byte[] buffer, int offset, int count) => file.Read(buffer, offset, count);

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            file.Write(buffer);
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw Named(error);
        }
    }

    /// <summary>A seek writes out the buffer, so that comes first, where its failure is named.</summary>
    public override long Seek(long offset, SeekOrigin origin)
    {
        Flush();
        return file.Seek(offset, origin);
    }

    public override void SetLength(long value) => Attempt(() => file.SetLength(value));

    public override void Flush() => Attempt(file.Flush);

    /// <summary>Returns when the bytes are on the disk. A network file system may tell only now that they do not fit.</summary>
    public void Sync() => Attempt(() =>
    {
        const int interrupted = 4, readOnly = 30, notSyncable = 22, notSupported = 95;

        // Some releases of the runtime drop the error of their own sync.
        file.Flush(flushToDisk: !OperatingSystem.IsLinux());
        if (OperatingSystem.IsLinux() && FSync(file.SafeFileHandle) != 0
            && Marshal.GetLastPInvokeError() is not (interrupted or readOnly or notSyncable or notSupported) and int code)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(code));
        }
    });

    /// <summary>Never fails: what must be kept has been synced, and after a failed write the first failure is the one to report.</summary>
    protected override void Dispose(bool disposing)
    {
        try
        {
            file.Dispose();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // The handle is closed all the same.
        }

        base.Dispose(disposing);
    }

    /// <summary>The runtime takes a file that outgrows its limit for an argument out of range.</summary>
    private static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FSync(SafeFileHandle file);

    private void Attempt(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw Named(error);
        }
    }

    private IOException Named(Exception error)
    {
        string cause = error is ArgumentOutOfRangeException
            ? "It is larger than the file system or the limit on a file's size allows"
            : error.Message.Replace($" : '{file.Name}'", "", StringComparison.Ordinal).Replace(file.Name, name, StringComparison.Ordinal);
        return new($"Cannot write '{name}'. {cause.TrimEnd('.')}.", error) { HResult = error.HResult };
    }
}
