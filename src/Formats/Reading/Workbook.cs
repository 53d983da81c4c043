using System.Globalization;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;
using LapackPseudo.Formats.Reading.Binary;
using LapackPseudo.Formats.Reading.Lists;
using LapackPseudo.Formats.Reading.Text;

namespace LapackPseudo.Formats.Reading;

/// <summary>An .xlsx file, whose sheets are its variables. Each is turned into delimited text, so that the same rules find its matrix.</summary>
internal static class Workbook
{
    /// <summary>One far cell makes a sheet huge. Beyond this many cells, it needs a byte of XML for each.</summary>
    private const int FreeCells = 1 << 20;

    // Inlining would load ExcelDataReader for every format.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static List<Variable> Read(Stream stream, List<ZipArchiveEntry> parts, InputFile file)
    {
        double unpacked = parts.Sum(part => (double)part.Length);
        ReadLimits.RequireNoBomb(unpacked, stream.Length);
        foreach (ZipArchiveEntry part in parts)
        {
            using UnpackedStream content = Zip.Open(part, stream, file);
            content.Verify();
        }

        List<Sheet> sheets = Sheets(stream, FreeCells + unpacked, file.CancellationToken);
        return sheets.Count == 0
            ? throw new InvalidDataException("no sheet of the workbook holds a number.")
            : sheets.ConvertAll(sheet => Matrix(sheet, file, isAlone: sheets.Count == 1));
    }

    /// <summary>The sheets that have a number in them.</summary>
    private static List<Sheet> Sheets(Stream stream, double mostCells, CancellationToken cancellationToken)
    {
        // The constructor would ask for code page 1252, which no .xlsx file uses, and so put every code page in the native command.
        var settings = (ExcelReaderConfiguration)RuntimeHelpers.GetUninitializedObject(typeof(ExcelReaderConfiguration));
        settings.LeaveOpen = true;
        List<Sheet> sheets = [];
        try
        {
            stream.Position = 0;
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(stream, settings);
            ReadLimits.RequireVariables(reader.ResultsCount);
            do
            {
                string name = Excerpt.Of(reader.Name ?? "");
                if ((mostCells -= (reader.RowCount + 1.0) * (reader.FieldCount + 1.0)) < 0)
                {
                    throw new InsufficientMemoryException(
                        $"the sheet {name} spans {reader.RowCount} x {reader.FieldCount} cells, nearly all empty. Delete those beyond the matrix.");
                }

                if (ToText(name, reader, cancellationToken) is { Numbers: > 0 } sheet)
                {
                    sheets.Add(sheet);
                }
            }
            while (reader.NextResult());
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            throw new InvalidDataException($"the workbook is damaged: {Excerpt.Of(error.Message)}", error);
        }

        return sheets;
    }

    private static Sheet ToText(string name, IExcelDataReader sheet, CancellationToken cancellationToken)
    {
        var text = new MemoryStream();
        long numbers = 0;
        using var writer = new StreamWriter(text, leaveOpen: true);
        while (sheet.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int column = 0; column < sheet.FieldCount; column++)
            {
                object? cell = sheet.GetValue(column);
                numbers += cell is double || (cell is string { Length: < 64 } typed && IsNumber(typed)) ? 1 : 0;
                writer.Write(cell switch
                {
                    null => "",
                    double number => number.ToString("R", CultureInfo.InvariantCulture),
                    string words => $"\"{Excerpt.Of(words).Replace('"', '\'')}\"",
                    bool => "<true or false>",
                    _ => "<a date or time>",
                });
                writer.Write('|');
            }

            writer.Write('\n');
        }

        return new(name, text, numbers);
    }

    /// <summary>A complex number is text to a spreadsheet.</summary>
    private static bool IsNumber(string text) =>
        text.Any(char.IsAsciiDigit) && Encoding.UTF8.GetBytes(text.Trim()) is var cell
            && ComplexNumber.TryParse(cell, DecimalMarks.Of(cell), out _);

    /// <summary>Among several sheets, one that is no matrix is a fault only if it is asked for.</summary>
    private static Variable Matrix(Sheet sheet, InputFile file, bool isAlone)
    {
        (string name, MemoryStream text, long numbers) = sheet;
        try
        {
            Variable matrix = TableOrList.Read(TextFormat.Opening(Restart()), Restart, file.Part(name)) with { Name = name };
            return matrix;
        }
        catch (InvalidDataException error)
        {
            return isAlone
                ? throw new InvalidDataException($"sheet {name}: {error.Message}", error)
                : new OtherVariable(name, error.Message.TrimEnd('.')) { MayBeMatrix = numbers >= 3 };
        }

        LineReader Restart()
        {
            text.Position = 0;
            return new(text, head: [], file.CancellationToken);
        }
    }

    private sealed record Sheet(string Name, MemoryStream Text, long Numbers);
}
