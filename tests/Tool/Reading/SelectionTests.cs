using LapackPseudo.Formats;

namespace LapackPseudo.Tests.Reading;

public sealed class SelectionTests : ReadingTests
{
    private static readonly MatBuilder Mat = new();

    [Theory]
    [InlineData("M C K", "", "K C M")]
    [InlineData("K M D", "", "K D M")]
    [InlineData("A0 A1 A10 A2 A3 A4 A5 A6 A7 A8 A9", "", "A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 A10")]
    [InlineData("arr_1 arr_0", "", "arr_0 arr_1")]
    [InlineData("M C D K", ":K, D,M", "K D M")]
    public void Variables_become_the_powers_that_their_names_say(string saved, string choice, string expected)
    {
        string path = Workspace(saved);
        var file = PolynomialFile.Read([path + choice]);
        Assert.Equal(expected.Split().Select(name => $"{path}:{name}"), file.Sources);
        Assert.All(
            expected.Split(), (name, power) => Assert.Equal(Array.IndexOf(saved.Split(), name) + 1, file.Polynomial[power, 0, 1]));
    }

    [Theory]
    [InlineData("M K")]
    [InlineData("A B")]
    [InlineData("M C D K")]
    [InlineData("A1 A2 A3")]
    [InlineData("A0 A1 A3")]
    [InlineData("A0 A1 A01")]
    [InlineData("A0 A1 M C K")]
    public void An_ambiguous_file_is_listed_with_the_way_to_choose(string saved)
    {
        string path = Workspace(saved), message = Refusal(path);
        Assert.All(saved.Split(), name => Assert.Contains($"{name} (2 x 2)", message));
        Assert.Contains($"as in {path}:", message);
    }

    [Fact]
    public void A_matrix_that_is_left_out_is_named() =>
        Assert.Contains("G (2 x 2)", Assert.Single(PolynomialFile.Read([Workspace("M C K G")]).Warnings));

    [Fact]
    public void Scalar_parameters_do_not_compete_with_matrices()
    {
        string path = Write(Mat.File(
            [.. "m c k".Split().Select(name => Mat.Constant(name, 9, order: 1)), Mat.Constant("A0", 1), Mat.Constant("A1", 2)]));
        Assert.Equal([1, 1, 1, 1, 2, 2, 2, 2], All(PolynomialFile.Read([path]).Polynomial));
    }

    [Fact]
    public void Formats_mix_and_zero_is_a_name()
    {
        var file = PolynomialFile.Read(
            [Write("5 6\n7 8\n", "first"), Workspace("M K") + ":0,K", Write(Mat.File(Mat.Constant("any", 3)), "last")]);
        Assert.Equal([5, 6, 7, 8, 0, 0, 0, 0, 2, 2, 2, 2, 3, 3, 3, 3], All(file.Polynomial));
    }

    [Fact]
    public void The_axis_of_a_NumPy_cube_is_pointed_out()
    {
        var file = PolynomialFile.Read([Write(Fixtures.Npy("|u1", "2, 2, 2", 1, 2, 3, 4, 5, 6, 7, 8))]);
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], All(file.Polynomial));
        Assert.Contains("axis", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("A0 A1 A10 A2 A3 A4 A5 A6 A7 A8 A9", "{0..10}")]
    [InlineData("A0 A10 A11 A1 A2 A3 A4 A5 A6 A7 A8 A9", "{0..11}")]
    [InlineData("C K M", "K C M")]
    public void The_order_of_a_wildcard_is_refused(string names, string advice) => Assert.Contains(advice, Refusal(Files(names)));

    [Theory]
    [InlineData("A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 A10", 0)]
    [InlineData("K C M", 0)]
    [InlineData("A0 A0", 0)]
    [InlineData("A2 A1 A0", 1)]
    [InlineData("A0 A1 A3", 1)]
    [InlineData("M C K", 1)]
    public void A_typed_order_stands_with_a_warning_if_it_is_odd(string names, int warnings)
    {
        var file = PolynomialFile.Read(Files(names));
        Assert.Equal(Files(names), file.Sources);
        Assert.Equal(warnings, file.Warnings.Count);
    }

    [Fact]
    public void Matrices_that_form_no_polynomial_are_refused_by_name()
    {
        string two = Write("1 2\n3 4\n", "two"), one = Write("1\n", "one");
        Assert.Contains($"{one} is 1 x 1, but {two} is 2 x 2", Refusal(two, one));
        Assert.Contains($"{two} is one matrix", Assert.Throws<InvalidDataException>(() => PolynomialFile.Read([two])).Message);
        Assert.Contains("no named variables", Refusal(two + ":A"));
        Assert.Contains("no variable 'X'. The file holds M (2 x 2), K (2 x 2)", Refusal(Workspace("M K") + ":X"));
        Assert.Contains("must hold one matrix", Refusal(Workspace("M C K"), two));
        Assert.Contains("input:A1", Refusal(Write(Mat.File(Mat.Constant("A0", 1), Mat.Constant("A1", double.NaN)))));
        Assert.Contains(
            "holds 3 matrices", Assert.Throws<InvalidDataException>(() => PolynomialFile.ReadMatrix(Workspace("M C K"))).Message);
        Assert.Contains(two + "s", Assert.Throws<FileNotFoundException>(() => PolynomialFile.Read([two, two + "s"])).Message);
        Assert.Contains("folder", Assert.Throws<IOException>(() => PolynomialFile.Read([Path.GetTempPath()])).Message);
    }

    [Fact]
    public void Reading_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => PolynomialFile.Read(Files("A0 A1"), new CancellationToken(canceled: true)));

    /// <summary>A MAT file whose k-th variable is filled with k.</summary>
    private string Workspace(string names) => Write(Mat.File([.. names.Split().Select((name, i) => Mat.Constant(name, i + 1))]));

    private string[] Files(string names) => [.. names.Split().Select(name => Write("1\n", $"beam-{name}.csv"))];
}
