using System.Text;

namespace LapackPseudo.Tests.Reading;

/// <summary>One matrix that is not symmetric, in each layout of each format of a finite-element program.</summary>
internal static class Exports
{
    public const int PetscMatrix = 1211216, PetscVector = 1211214;

    private const string Schemas = "http://schemas.openxmlformats.org/";

    private static readonly MatBuilder Little = new(), Big = new(isBigEndian: true);

    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["triplets"] = Text("1 1 1.5", "3 1 -2e0", "2 2 4", "1 3 0.125", "1 3 0.125", "2 3 -8", "3 3 16"),
        ["triplets of a spreadsheet"] = Text("row;column;value", "1;1;1,5", ";;", "\"3\";1;-2", "2.0e0;2;4", "1;3;0,25", "2;3;-8", "3;3;16"),
        ["triplets by column"] = Text("Column Row Value", "1 1 1.5", "1 3 -2", "2 2 4", "3 1 0.25", "3 2 -8", "3 3 16"),
        ["triplets with the value first"] = Text("Stiffness", "value;row;col", "1,5;1;1", "-2;3;1", "4;2;2", "0,25;1;3", "-8;2;3", "16;3;3"),
        ["triplets of pandas"] = Text(",row,col,data", "0,1,1,1.5", "1,3,1,-2", "2,2,2,4", "3,1,3,0.25", "4,2,3,-8", "5,3,3,16"),
        ["triplets of R"] = Text(
            "\"\",\"i\",\"j\",\"x\"", "\"1\",1,1,1.5", "\"2\",3,1,-2", "\"3\",2,2,4", "\"4\",1,3,0.25", "\"5\",2,3,-8", "\"6\",3,3,16"),
        ["abaqus"] = Text(
            "** note", "12,2, 12,2,  1.6e+01", "-1,6, -1,6,  1.5", "12,2, -1,6, -2.", "12,1, 12,1, 4", "-1,6, 12,2, .25", "12,1, 12,2, -8",
            "12,1, -1,6, 0"),
        ["harwell-boeing"] = Text(
            "", "4 1 1 2 0", "RUA   3 3 6 0", "(4I1) (6I1) (1P,4D10.3)", "1347", "132123",
            " 1.500D+00-2.000D+00 4.000E 00 2.500-001", "-8.000D+00   160.000"),
        ["rutherford-boeing complex"] = Text(
            "% title", "4 1 1 2", "cua   3 3 6 0", "(9I5) (9I5) (6E25.16)", "1 3 4 7", "1 3 2 1 2 3", "1.5 0 -2. 3. 4. 0", ".25 0 -8. 0 16. 0"),
        ["dmig small"] = Text(
            "$ note",
            "GRID           7              0.      0.      0.",
            "+              1       2",
            "DMIG    K              0       1       1",
            "DMIG    K              7       1               7       1     1.5        +A",
            "+A            20           -.2+1",
            "DMIG    K             20                       7       1   2.5-1",
            "               7       3     -8.              20       0   1.6D1         $ 1,2",
            "dmig\tK\t7\t3\t\t7\t3\t4.",
            "ENDDATA",
            "DMIG    K              0"),
        ["dmig large complex"] = Text(
            "DMIG,K,0,1,4,0",
            "DMIG*   K                              1               1",
            "*                      1               1 1.500000000D+00",
            "*                      1               3-2.000000000D+00 3.000000000D+00",
            "DMIG,K,1,3,,1,1,.25,,+", "+,1,2,-8.,,1,3,16.", "DMIG*,K,1,2", "*,1,2,4.,0."),
        ["op4 dense"] = Text(
            "       3       3       1       2K       1P,2E10.3", "       1       1       3", " 1.500E+00 0.000E+00", "-2.000E+00",
            "       2       2       1", " 4.000E+00", "       3       1       3", " 2.500E-01-8.000E+00", " 1.600E+01",
            "       4       1       1", " 1.000E+00"),
        ["op4 strings"] = Text(
            "       3       3       1       2K       1P,3E10.3", "       1       0       6", "  196609", " 1.500E+00", "     196611", "-2.000E+00",
            "       2       0       3", "  196610", " 4.000E+00", "       3       0       7", "  458753", " 2.500E-01-8.000E+00 1.600E+01",
            "       4       1       1", " 1.000E+00"),
        ["op4 bigmat complex"] = Text(
            "               3              -3       1       3K       1P,3E10.3|I16", "       1       0       8", "       3       1",
            " 1.500E+00 0.000E+00", "       3       3", "-2.000E+00 3.000E+00", "       2       0       4", "       3       2", " 4.000E+00 0.000E+00",
            "       3       0       8", "       7       1", " 2.500E-01 0.000E+00-8.000E+00", " 0.000E+00 1.600E+01 0.000E+00",
            "       4       1       1", " 1.000E+00"),
        ["op4 binary"] = Records(
            Little, [.. Little.Words(3, 3, 1, 2), .. "K       "u8], [.. Little.Words(1, 1, 6), .. Little.Doubles(1.5, 0, -2)],
            [.. Little.Words(2, 0, 3, 196610), .. Little.Doubles(4)], [.. Little.Words(3, 1, 6), .. Little.Doubles(0.25, -8, 16)],
            [.. Little.Words(4, 1, 1), .. Little.Doubles(1)]),
        ["op4 binary wide"] = Records(
            Big, [.. Longs(3, -3, 1, 1), .. "K               "u8],
            [.. Longs(1, 0, 6, 2, 1), .. Big.Doubles(1.5), .. Longs(2, 3), .. Big.Doubles(-2)],
            [.. Longs(2, 0, 3, 2, 2), .. Big.Doubles(4)], [.. Longs(3, 0, 5, 4, 1), .. Big.Doubles(0.25, -8, 16)],
            [.. Longs(4, 1, 1), .. Big.Doubles(1)]),
        ["petsc"] = [.. Big.Words(PetscMatrix, 3, 3, 6, 2, 2, 2, 0, 2, 1, 2, 0, 2), .. Big.Doubles(1.5, 0.25, 4, -8, -2, 16)],
        ["petsc dense complex"] =
        [
            .. Longs(PetscVector, 1), .. Big.Doubles(7, 7), .. Longs(PetscMatrix, 3, 3, -1),
            .. Big.Doubles(1.5, 0, 0, 0, 0.25, 0, 0, 0, 4, 0, -8, 0, -2, 3, 0, 0, 16, 0),
        ],
        ["coords"] = Fixtures.Zip(
            ("format.npy", Fixtures.Npy("|S3", "", [.. "coo"u8]), 0), ("shape.npy", Fixtures.Npy("|u1", "2,", 3, 3), 0),
            ("coords.npy", Fixtures.Npy("|u1", "2, 6", 0, 2, 1, 0, 1, 2, 0, 0, 1, 2, 2, 2), 0),
            ("data.npy", Fixtures.Npy("<f8", "6,", Little.Doubles(1.5, -2, 4, 0.25, -8, 16)), 0)),
        ["xlsx"] = Workbook(
            ("Notes", Cells("Made by hand|2024")), ("K", Cells("Stiffness", "|x|y|z", "x|1.5|0|0.25", "y|0|4|-8", "z|-2|0|16"))),
    };

    public static TheoryData<string> Names { get; } = [.. Files.Keys];

    public static byte[] Of(string name) => Files[name];

    /// <summary>The matrix, row by row.</summary>
    public static Complex[] Expected(string name) =>
        [1.5, 0, 0.25, 0, 4, -8, new(-2, name.EndsWith("complex", StringComparison.Ordinal) ? 3 : 0), 0, 16];

    public static byte[] Text(params string[] lines) => Encoding.ASCII.GetBytes(string.Join('\n', lines) + "\n");

    /// <summary>The XML of rows whose cells are separated by bars.</summary>
    public static string Cells(params string[] rows) => string.Concat(rows.Select((row, i) =>
        $"<row r='{i + 1}'>" + string.Concat(row.Split('|').Select((cell, j) => cell == "" ? ""
            : char.IsAsciiDigit(cell[^1]) ? $"<c r='{(char)('A' + j)}{i + 1}'><v>{cell}</v></c>"
            : $"<c r='{(char)('A' + j)}{i + 1}' t='inlineStr'><is><t>{cell}</t></is></c>")) + "</row>"));

    public static byte[] Workbook(params (string Name, string Rows)[] sheets)
    {
        const string main = $"xmlns='{Schemas}spreadsheetml/2006/main'", links = $"{Schemas}officeDocument/2006/relationships";
        string listed = string.Concat(sheets.Select((sheet, k) => $"<sheet name='{sheet.Name}' sheetId='{k + 1}' r:id='s{k}'/>"));
        string targets = string.Concat(sheets.Select((_, k) => $"<Relationship Id='s{k}' Type='{links}/worksheet' Target='s{k}.xml'/>"));
        return Fixtures.Zip(
        [
            ("xl/workbook.xml", Text($"<workbook {main} xmlns:r='{links}'><sheets>{listed}</sheets></workbook>"), 0),
            ("xl/_rels/workbook.xml.rels", Text($"<Relationships xmlns='{Schemas}package/2006/relationships'>{targets}</Relationships>"), 0),
            .. sheets.Select((sheet, k) => ($"xl/s{k}.xml", Text($"<worksheet {main}><sheetData>{sheet.Rows}</sheetData></worksheet>"), 0)),
        ]);
    }

    private static byte[] Longs(params int[] words) => Big.Words([.. words.SelectMany(word => new[] { word >> 31, word })]);

    private static byte[] Records(MatBuilder order, params byte[][] records) =>
        [.. records.SelectMany(record => (byte[])[.. order.Words(record.Length), .. record, .. order.Words(record.Length)])];
}
