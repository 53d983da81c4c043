using LapackPseudo.Formats;

namespace LapackPseudo.Tests.Reading;

/// <summary>The formats of finite-element programs, and workbooks. In a text, a slash stands for the end of a line.</summary>
public sealed class ExportTests : ReadingTests
{
    private const string Boeing = "T/3 1 1 1 0/", Formats = "/(9I3) (9I3) (9F5.1)/", Dmig = "DMIG,K,0,6,2/";
    private const string Op4 = "       2       2       1       2K       1P,3E10.3/";

    [Theory]
    [MemberData(nameof(Exports.Names), MemberType = typeof(Exports))]
    public void Every_layout_gives_the_same_matrix(string name)
    {
        Assert.Equal(Exports.Expected(name), Rows(Write(Exports.Of(name))));
        if (name is not ("xlsx" or "coords"))
        {
            Assert.Equal(Exports.Expected(name), Rows(Write(Gzip(Exports.Of(name)))));
        }
    }

    [Theory]
    [InlineData("op4 binary")]
    [InlineData("op4 binary wide")]
    [InlineData("petsc")]
    public void A_binary_file_that_is_cut_anywhere_is_refused(string name)
    {
        byte[] whole = Exports.Of(name);
        Assert.All(Enumerable.Range(1, whole.Length - 1), length => Assert.NotEmpty(Refusal(Write(whole[..length]))));
    }

    [Theory]
    [InlineData(Boeing + "RSA 2 2 2" + Formats + "1 3 3/1 2/5. 7.", 5, 7, 7, 0)]
    [InlineData(Boeing + "RZA 2 2 1" + Formats + "1 2 2/2/7.", 0, -7, 7, 0)]
    [InlineData(Boeing + "PSA 2 2 2/(9I3) (9I3)/1 3 3/1 2", 1, 1, 1, 0)]
    [InlineData("Stiffness/9 3 2 2 2/RSA 2 2 2 0/(I14) (I14) (d25.15) (d25.15)/F 1 2/1/3/3/1/2/0.5D+01/0.7D+01/0.9D+00/0.9D+00", 5, 7, 7, 0)]
    [InlineData(Dmig + "DMIG,K,9,1,,3,1,7./DMIG,K,3,1,,3,1,5.", 5, 7, 7, 0)]
    [InlineData("DMIG,K,0,1,3,0,1/DMIG,K,1,1,,1,1,5.,180./,1,2,7.,-360.", -5, 0, 7, 0)]
    public void What_a_header_declares_is_applied(string text, double a, double b, double c, double d) =>
        Assert.Equal([a, b, c, d], Rows(Lines(text)));

    [Theory]
    [InlineData("1 1 1/2 2 1/3 3 1/4 4 1/0 1 1", "line 5: rows and columns count from 1")]
    [InlineData("1 1 x/2 2 1/3 3 1/4 4 1/5 5 1/6 6 1", "line 1: expected 'ROW COLUMN VALUE'")]
    [InlineData("1 1 1/2 2 1/3 3 1/4 4 1/5 5 nan", "line 5: 'nan' is not a finite number")]
    [InlineData("col,row,value/1,1,1/2,2,1/3,3,1/4,4,1/5,5,1/6,6,1,5", "line 7: expected 'col,row,value'")]
    [InlineData("4 4 4/1 1 1/2 2 1/3 3 1/4 4 1", "could be an entry, or give the size")]
    [InlineData("1 2 3/4 5 6/7 8 9/10 11 12", "must be square")]
    [InlineData(Boeing + "RSE 2 2 2" + Formats, "element matrices")]
    [InlineData(Boeing + "RRA 2 3 2" + Formats, "2 x 3")]
    [InlineData(Boeing + "RSA 2 2 2" + Formats + "1 2 3/2 1/5. 7.", "both sides")]
    [InlineData(Boeing + "RZA 2 2 1" + Formats + "1 2 2/1/7.", "diagonal of a skew")]
    [InlineData(Boeing + "RUA 2 2 2" + Formats + "1 2 2/1 2/5. 7.", "cover 1 entries")]
    [InlineData(Boeing + "RUA 2 2 2" + Formats + "1 2 3/1 3/5. 7.", "line 6: expected a row from 1 to 2")]
    [InlineData(Boeing + "RUA 2 2 2" + Formats + "1 2 3/1 2/5. 7", "no decimal point")]
    [InlineData(Boeing + "RUA 2 2 2" + Formats + "1 2 3/1 2/5. 7./8.", "more than the 2 entries")]
    [InlineData(Dmig + "DMIG,K,1,1,,1,2,7./DMIG,K,1,2,,1,1,7.", "on both sides")]
    [InlineData(Dmig + "DMIG,K,1,1,,1,1,7.,1.", "imaginary part")]
    [InlineData(Dmig + "DMIG,K,1,1,,1,1,7.,,1,2,3.", "at most 8 fields")]
    [InlineData(Dmig + "DMIG,K,1,1,1,1,7.", "must be blank")]
    [InlineData(Dmig + "DMIG,K,1,1,,1,7,7.", "component")]
    [InlineData(Dmig + "DMIG,M,1,1,,1,1,7.", "before its header")]
    [InlineData(Op4 + "       1       2       2/ 1.000E+00 1.000E+00", "do not fit column 1")]
    [InlineData(Op4 + "       1       1       1/ 1.000E+00", "truncated")]
    public void A_fault_is_named(string text, string cause) => Assert.Contains(cause, Refusal(Lines(text)));

    [Fact]
    public void A_square_table_stays_one_whatever_its_columns_are_called() =>
        Assert.Equal(25, Rows(Lines("h,i,j,k,x/5,1,1,0,2/0,2,2,0,1/0,3,1,0,1/1,4,4,4,4/0,1,2,0,7")).Length);

    [Fact]
    public void A_column_that_is_skipped_is_named()
    {
        string path = Lines("row,column,value,Remarks/1,1,2,from the drawing/1,2,3,/2,1,4/2,2,4,ok/2,2,1,ok/2,2,1,ok");
        Assert.Equal([2, 3, 4, 6], Rows(path));
        Assert.Contains("not 'Remarks'", Assert.Single(PolynomialFile.ReadMatrix(path).Warnings));
    }

    [Fact]
    public void A_list_that_is_cut_in_its_last_number_is_refused() => Assert.Contains(
        "truncated", Refusal(Write(string.Concat(Enumerable.Range(1, 5).Select(k => $"{k} {k} 1.2500000000e+09\n"))[..^2])));

    [Fact]
    public void Three_triplets_stay_a_matrix_unless_the_name_or_a_fourth_line_says_otherwise()
    {
        const string three = "1 1 5.0/1 2 6.0/2 2 7.0";
        var table = PolynomialFile.ReadMatrix(Lines(three));
        Assert.Equal([1, 1, 5, 1, 2, 6, 2, 2, 7], Rows(table.Polynomial));
        Assert.Contains("triplets", Assert.Single(table.Warnings));
        Assert.All([Lines(three, "K.sti"), Lines(three, "K.mtx"), Lines(three + "/1 1 0")], path => Assert.Equal([5, 6, 0, 7], Rows(path)));
    }

    [Fact]
    public void Lists_take_their_missing_rows_from_the_other_matrices()
    {
        var plain = PolynomialFile.Read([Lines("1 1 5.0", "short.sti"), Lines("1 2/3 4")]);
        Assert.Equal([5, 0, 0, 0, 1, 2, 3, 4], All(plain.Polynomial));
        Assert.Contains("end at row and column 1 of 2", Assert.Single(plain.Warnings));
        Assert.Contains("same size", Refusal(Lines("3 3 5.0", "long.sti"), Lines("1 2/3 4")));

        string deck = Lines(Dmig + "DMIG,K,20,1,,20,1,5./DMIG,B,0,6,2/DMIG,B,3,2,,3,2,7./DMIG,V,0,9,2/DMIG,V,1,0,,4,1,1.");
        Assert.Equal([0, 0, 0, 5, 7, 0, 0, 0], All(PolynomialFile.Read([deck + ":K,B"]).Polynomial));
    }

    [Fact]
    public void The_matrices_of_one_file_are_picked_by_name()
    {
        string petsc = Write([.. Exports.Of("petsc"), .. Exports.Of("petsc")]);
        Assert.Contains("mat1 (3 x 3), mat2 (3 x 3)", Refusal(petsc));
        Assert.Equal(Exports.Expected("petsc"), Rows(petsc + ":mat2"));

        string book = Write(Exports.Workbook(("M", Exports.Cells("1|2", "3|4")), ("K", Exports.Cells("5|6|7", "8||9", "1|2|3"))));
        Assert.Equal([1, 2, 3, 4], Rows(book + ":M"));
        Assert.Contains("line 2, column 2: the cell is empty", Refusal(book + ":K"));
        Assert.Contains("cannot tell", Refusal(book));
    }
}
