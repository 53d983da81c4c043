using System.Globalization;
using System.Text;
using CsCheck;
using LapackPseudo.Formats;

namespace LapackPseudo.Tests.Reading;

public sealed class DelimitedTextTests : ReadingTests
{
    [Theory]
    [InlineData("1.5,2\n-3,4.25")]
    [InlineData("1.5, 2,\r\n-3, 4.25,\r\n")]
    [InlineData("1.5\t2\r-3\t4.25\r")]
    [InlineData("   1.5D+00   2.0D+00\n  -3.0D+00   4.25D+00\n")]
    [InlineData("sep=;\n1,5;2\n-3;4,25\n")]
    [InlineData("1,5\t2\n-3\t4,25\n")]
    [InlineData("1,5 2\n\u22123\u00A04,25\n")]
    [InlineData("\"1,5\",\"2\"\n\"-3\",\"4,25\"\n")]
    [InlineData("Stiffness matrix, 2 x 2\n,,\n\n,1.5,2\n,,\n,-3,4.25\n\n")]
    [InlineData("Mode 2\n1.5;2\n-3;4.25\n")]
    [InlineData("Export 1.0\n1,5;2\n-3;4,25\n")]
    [InlineData("# name: K\n% units: N/m\n1.5 2\n# second row\n-3 4.25\n")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"x\",1.5,2\n\"y\",-3,4.25\n")]
    [InlineData("\tnode 1\tnode 2\nnode 1\t1.5\t2\nnode 2\t-3\t4.25\n")]
    [InlineData("[[ 1.5  2. ]\n [-3.   4.25]]\n")]
    [InlineData("```csv\n1.5,2\n-3,4.25\n```\n")]
    [InlineData("[1.5 2;\n -3 4.25];\n")]
    public void Each_dialect_gives_the_same_matrix(string text)
    {
        var file = PolynomialFile.ReadMatrix(Write(text));
        Assert.Equal([1.5, 2, -3, 4.25], Rows(file.Polynomial));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData(",0,1\n0,1.5,2\n1,-3,4.25\n")]
    [InlineData("\t0\t1\n0\t1.5\t2\n1\t-3\t4.25\n")]
    [InlineData("0,1\n1.5,2\n-3,4.25\n")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",1.5,2\n\"2\",-3,4.25\n")]
    [InlineData("dof,1,2\n1,1.5,2\n2,-3,4.25\n")]
    public void Row_and_column_numbers_are_dropped_with_a_warning(string text)
    {
        var file = PolynomialFile.ReadMatrix(Write(text));
        Assert.Equal([1.5, 2, -3, 4.25], Rows(file.Polynomial));
        Assert.NotEmpty(file.Warnings);
    }

    [Theory]
    [InlineData("1+2i,3\n-4i,5.5-6j\n")]
    [InlineData(" (1+2j)  (3+0j)\n (0-4j)  (5.5-6j)\n")]
    [InlineData("(1,2) (3,0)\n(0, -4) (5.5,-6)\n")]
    [InlineData("(1,2),(3,0)\n(0,-4),\"(5.5,-6)\"\n")]
    [InlineData("1 + 2i   3 + 0i\n0 - 4i   5.5 - 6i\n")]
    [InlineData("1+2i;3\n-4i;5,5-6i\n")]
    [InlineData("(1,0+2,0j);3\n-4i;(5,5-6j)\n")]
    public void Imaginary_parts_are_kept(string text) => Assert.Equal([new(1, 2), 3, new(0, -4), new(5.5, -6)], Rows(Write(text)));

    [Theory]
    [InlineData("utf-8", "\uFEFF")]
    [InlineData("utf-16", "\uFEFF")]
    [InlineData("utf-16BE", "\uFEFF")]
    [InlineData("utf-32", "\uFEFF")]
    [InlineData("utf-16", "")]
    [InlineData("utf-16BE", "")]
    [InlineData("latin1", "Dämpfung\n")]
    public void Each_encoding_is_read(string encoding, string start) =>
        Assert.Equal([1, 2, 3, 4], Rows(Write(Encoding.GetEncoding(encoding).GetBytes(start + "1,2\r\n3,4\r\n"))));

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("1,2\n3\n", "line 2: the row has 1 numbers, but line 1 has 2")]
    [InlineData("1,2,3\n4,,6\n7,8,9\n", "line 2, column 2: the cell is empty")]
    [InlineData("1\t2\t3\n4\t\t6\n7\t8\t9\n", "line 2, column 2: the cell is empty")]
    [InlineData(",2,3\n4,5,6\n7,8,9\n", "line 2: the row has 3")]
    [InlineData(",1,2\n3,4,\n", "line 2: the numbers start in column 1")]
    [InlineData("1,2\n3,x\n", "line 2, column 2: 'x' is not a finite number")]
    [InlineData("1,2x\n3,4\n", "line 1, column 2: '2x'")]
    [InlineData("l.5,2\n3,4\n", "line 1, column 1")]
    [InlineData("NaN,2\n3,4\n", "line 1, column 1: 'NaN'")]
    [InlineData("1,2\n#DIV/0!,4\n", "line 2")]
    [InlineData("1,2\n3,-Inf\n", "line 2, column 2: '-Inf'")]
    [InlineData("1,5,2,5\n3,5,4,5\n", "2 x 4")]
    [InlineData("1,2\n3,4\n5,6.5\n", "3 x 2")]
    [InlineData("0,1\n2,3\n4,5\n", "If line 1 numbers the columns")]
    [InlineData("1,5;2\n3;4.25\n", "line 1: '1,5' has a decimal comma, unlike '4.25' in line 2")]
    [InlineData("1,2\n3,(4.5)\n", "line 2, column 2: '(4.5)' is not a number")]
    [InlineData("1,5;2\n3;(4,5)\n", "unlike '(4,5)'")]
    [InlineData("#N/A,2\n3,4\n", "line 1, column 1: '#N/A'")]
    [InlineData("x,y\n", "no line is a row of numbers")]
    [InlineData("1;2\n3;1.234,5\n", "line 2, column 2: '1.234,5'")]
    [InlineData("1\t2\n3\t1,250\n", "line 2: the comma in '1,250' could be")]
    [InlineData("1,2\n3,\"1,250\"\n", "line 2: the comma in '1,250' could be")]
    [InlineData("1\t2 000\n3\t4 000\n", "2 x 3")]
    public void What_could_be_misread_is_refused(string text, string message) => Assert.Contains(message, Refusal(Write(text)));

    [Fact]
    public void A_mark_that_could_separate_thousands_is_pointed_out()
    {
        var file = PolynomialFile.ReadMatrix(Write("1,250;2\n3;4\n"));
        Assert.Equal([1.25, 2, 3, 4], Rows(file.Polynomial));
        Assert.Contains("'1,250'", Assert.Single(file.Warnings));
    }

    [Fact]
    public void Any_matrix_comes_back_exactly() =>
        Gen.Select(Gen.Int[2, 5].SelectMany(n => Gen.Double.Unit.Array[2].Array[n].Array[n]), Gen.Char[",;\t "], Gen.Bool).Sample(
            (matrix, separator, hasCommas) =>
            {
                var format = new NumberFormatInfo { NumberDecimalSeparator = hasCommas && separator != ',' ? "," : "." };
                string Entry(double[] z) => $"{z[0].ToString("R", format)}-{z[1].ToString("R", format)}i";
                string text = string.Join('\n', matrix.Select(row => string.Join(separator, row.Select(Entry))));
                Assert.Equal(matrix.SelectMany(row => row).Select(z => new Complex(z[0], -z[1])), Rows(Write(text)));
            },
            seed: "0000000000ab", iter: 500, threads: 1);
}
