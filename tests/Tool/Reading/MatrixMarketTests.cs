using System.Text;

namespace LapackPseudo.Tests.Reading;

public sealed class MatrixMarketTests : ReadingTests
{
    private const string Banner = "%%MatrixMarket matrix ";

    [Theory]
    [InlineData("array real general\n2 2\n1\n3\n2\n4", 1, 2, 3, 4)]
    [InlineData("ARRAY Integer Symmetric\r\n% note\r\n\r\n 2\t2 \r\n1\r\n2\r\n4\r\n", 1, 2, 2, 4)]
    [InlineData("array real skew-symmetric\r2 2\r1.5D+01\r", 0, -15, 15, 0)]
    [InlineData("coordinate real general\n2 2 3\n1 2 5\n2 2 1\n1 2 2 % adds up\n", 0, 7, 0, 1)]
    [InlineData("coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n", 0, 1, 1, 1)]
    [InlineData("coordinate real skew-symmetric\n2 2 1\n1 2 3\n", 0, 3, -3, 0)]
    [InlineData("coordinate real general\n2 2 0\n", 0, 0, 0, 0)]
    public void Each_layout_is_read_plain_packed_and_as_UTF16(string text, int a, int b, int c, int d)
    {
        Assert.Equal([a, b, c, d], Rows(Write(Banner + text)));
        Assert.Equal([a, b, c, d], Rows(Write(Gzip(Encoding.UTF8.GetBytes(Banner + text)))));
        Assert.Equal([a, b, c, d], Rows(Write(Encoding.Unicode.GetBytes("\uFEFF" + Banner + text))));
    }

    [Fact]
    public void Only_a_Hermitian_matrix_is_conjugated()
    {
        Assert.Equal([1, new(2, -3), new(2, 3), 4], Rows(Write(Banner + "array complex hermitian\n2 2\n1 0\n2 3\n4 0\n")));
        Assert.Equal([0, new(2, 3), new(2, 3), 0], Rows(Write(Banner + "coordinate complex symmetric\n2 2 1\n2 1 2 3\n")));
    }

    [Theory]
    [InlineData("array real\n1 1\n1\n", "line 1: expected")]
    [InlineData("array quaternion general\n1 1\n1\n", "line 1: the field 'quaternion'")]
    [InlineData("array real general\n", "line 1: the file is truncated")]
    [InlineData("array real general\n2 3\n", "line 2: the matrix is 2 x 3")]
    [InlineData("array real general\n2 2\n1\n2\n3\n", "line 5: the file is truncated: it ends after 3 of 4")]
    [InlineData("array real general\n2 2\n1.0000e+00\n2.0000e+00\n-3.0000e+00\n4.0000e+0", "line 6: the file seems truncated")]
    [InlineData("array real general\n1 1\n1\n2\n", "line 4: there are more entries")]
    [InlineData("array real general\n1 1\n1 2\n", "line 3: '2' is more")]
    [InlineData("array complex general\n1 1\n1\n", "line 3: the entry is incomplete")]
    [InlineData("array real general\r\n1 1\r\nNaN\r\n", "line 3: 'NaN' is not a finite")]
    [InlineData("array real general\n1 1\n1e999\n", "line 3: '1e999' is not a finite")]
    [InlineData("array real general\n1 1\n1,5\n", "line 3: '1,5' has a comma")]
    [InlineData("array complex hermitian\n1 1\n1 1\n", "line 3: the diagonal")]
    [InlineData("coordinate real general\n2 2 1\n0 1 5\n", "line 3: expected a row from 1 to 2")]
    [InlineData("coordinate real general\n2 2 1\n1 3 5\n", "line 3: expected a column from 1 to 2")]
    [InlineData("coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5\n", "line 4: there are entries on both sides")]
    [InlineData("coordinate real skew-symmetric\n2 2 1\n1 1 5\n", "line 3: the diagonal")]
    public void A_fault_is_reported_with_its_file_and_line(string text, string message)
    {
        string path = Write(Banner + text);
        Assert.StartsWith($"{path}: {message}", Refusal(path));
    }

    [Fact]
    public void A_lost_banner_does_not_turn_entries_into_a_table() =>
        Assert.Contains("line 1: a Matrix Market file must start", Refusal(Write("3 3 2\n1 1 5\n2 2 7\n", "A.mtx")));

    [Fact]
    public void Line_ends_are_counted_across_buffers()
    {
        const int order = 300;
        string entries = string.Concat(Enumerable.Range(0, order * order).Select(k => $"{k}\r\n"));
        Complex[] rows = Rows(Write($"{Banner}array real general\r\n{order} {order}\r\n{entries}"));
        Assert.Equal(Enumerable.Range(0, order * order).Select(k => (Complex)((k / order) + (k % order * order))), rows);
        Assert.Contains(
            $"line {(order * order) + 3}:", Refusal(Write($"{Banner}array real general\r\n{order} {order}\r\n{entries}x")));
    }
}
