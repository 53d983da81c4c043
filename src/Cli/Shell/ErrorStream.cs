using System.Text;

namespace LapackPseudo.Cli.Shell;

/// <summary>Standard error may be a terminal that has hung up, or a log on a full disk. Neither may cost the run or its cleanup.</summary>
internal static class ErrorStream
{
    public static void Tell(this Stream error, string text)
    {
        try
        {
            error.Write(Encoding.UTF8.GetBytes(text));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // There is nowhere left to report it.
        }
    }
}
