using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using LapackPseudo.Formats.Reading;
using LapackPseudo.Results;
using static LapackPseudo.Tests.Writing.SampleResults;

namespace LapackPseudo.Tests.Writing;

public class JsonResultTests
{
    /// <summary>The files in Schema1 are frozen: whatever a release saved must open, whole, in every later one.</summary>
    [Fact]
    public void Results_of_schema_1_open_whole()
    {
        foreach (ResultRecord expected in All)
        {
            string path = Path.Combine(Repository.Root, "tests", "Tool", "Writing", "Schema1", expected.Command + ".json");
            string again = Text(JsonResultReader.Read(path), ".json");
            Assert.Equal(Text(expected, ".json"), again);
            Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(path)), WithoutDerived(JsonNode.Parse(again)!)), again);
        }
    }

    [Fact]
    public void Any_spectra_come_back_bit_for_bit()
    {
        Gen<double> finite = Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite);
        Gen.Select(finite, finite, (re, im) => new Complex(re, im)).Array[0, 4].Array[1, 2000].Sample(
            spectra =>
            {
                ResultRecord result =
                    SampleResults.Random with { Samples = spectra.Length, Spectra = [.. spectra.Select(s => s.AsMemory())] };
                Assert.Equal(spectra, ((RandomResult)Parse(Text(result, ".json"))).Spectra.Select(spectrum => spectrum.ToArray()));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 20,
            threads: 1);
    }

    [Fact]
    public void Error_bounds_come_back_and_an_infinite_one_differs_from_none()
    {
        string text = Text(Bounded, ".json");
        Assert.Contains("\"backwardError\":2.5e-16,\"errorBound\":null,\"entrywiseCondition\":null", text);
        Assert.Equal([3e-15, double.PositiveInfinity, 0], new ResultData(Parse(text)).ErrorBounds);
        Assert.Equal([12.5, null, 2], Parse(text).Spectrum!.Eigenvalues.Select(row => row.EntrywiseCondition));
        Assert.Equal([null, null, null], new ResultData(Parse(Text(Eig, ".json"))).ErrorBounds);
    }

    [Fact]
    public void Any_text_comes_back()
    {
        string[] warnings = ["", "𝜀 ≤ \u0001\u007f\u2028", new string('"', 100_000)];
        Assert.Equal(warnings, Parse(Text(Eig with { Warnings = warnings }, ".json")).Warnings);
    }

    [Fact]
    public void What_is_not_finite_becomes_null()
    {
        ResultRecord result = Eig with { Spectrum = new([new(1, true, double.PositiveInfinity, double.NaN, double.NaN)], 0, null, null) };
        using var document = JsonDocument.Parse(Text(result, ".json"));
        Assert.Equal(
            """{"value":[1,0],"simple":true,"condition":null,"structuredCondition":null,"backwardError":null}""",
            document.RootElement.GetProperty("eigenvalues")[0].GetRawText());
        Assert.Equal(JsonValueKind.Null, document.RootElement.GetProperty("estimate").ValueKind);
    }

    [Fact]
    public void A_curve_without_spectra_keeps_its_place()
    {
        ResultRecord result = Maximal with { Curves = [new(0, []), Maximal.Curves[1], new(1, [])] };
        Assert.Equal([(0, 0), (2, 2), (1, 0)],
            ((PseudospectrumResult)Parse(Text(result, ".json"))).Curves.Select(curve => (curve.Eigenvalue!.Value, curve.Spectra.Count)));
    }

    [Fact]
    public void A_byte_order_mark_and_unknown_fields_are_passed_over() =>
        Assert.Equal(Text(Eig, ".json"), Text(Parse("\uFEFF{\"note\":[{}]," + Text(Eig, ".json")[1..]), ".json"));

    [Fact]
    public void A_whole_number_may_have_a_point() =>
        Assert.Equal(Text(Eig, ".json"), Text(Parse(Text(Eig, ".json").Replace("\"n\":2", "\"n\":2.0", StringComparison.Ordinal)), ".json"));

    [Fact]
    public void Text_in_a_code_page_is_refused_with_the_cause()
    {
        string text = Text(Eig with { Warnings = ["Girder"] }, ".json").Replace("Girder", "Träger", StringComparison.Ordinal);
        using var saved = new MemoryStream(Encoding.Latin1.GetBytes(text));
        Assert.Contains("text in UTF-8", Assert.Throws<InvalidDataException>(() => JsonResultReader.Read(saved, "saved.json")).Message);
    }

    [Theory]
    [InlineData("utf-16le")]
    [InlineData("utf-16be")]
    public void A_result_that_a_shell_saved_as_UTF16_opens(string encoding)
    {
        using var saved = new MemoryStream(Encoding.GetEncoding(encoding).GetBytes("\uFEFF" + Text(Maximal, ".json")));
        Assert.Equal(Text(Maximal, ".json"), Text(JsonResultReader.Read(saved, "saved.json"), ".json"));
    }

    [Theory]
    [InlineData("\"schema\":1", "\"schema\":2", "later release")]
    [InlineData("\"schema\":1,", "", "'schema' is missing")]
    [InlineData("\"n\":2", "\"n\":2000000000", "'n' should hold a whole number from 1 to")]
    [InlineData("\"n\":2", "\"n\":2.5", "'n' should hold a whole number from 1 to")]
    [InlineData("\"n\":2", "\"droppedRows\":[1,1],\"n\":2", "'droppedRows' should hold different rows")]
    [InlineData("[1,0,2.5]", "[1,0]", "'weights' should hold a list of 3")]
    [InlineData("\"pair\":[0,2]", "\"pair\":[0,3]", "'estimate.pair' should hold a whole number from 0 to 2")]
    [InlineData("[-1,-2]", "[-1]", "'curves[1].spectra' should hold complex numbers")]
    [InlineData("[-1,-2]", "[-1,1e999]", "a finite number")]
    [InlineData("\"pseudospectrum\"", "\"other\"", "'command' should hold eig, pseudospectrum")]
    [InlineData("\"curves\"", "\"lines\"", "'curves' is missing")]
    [InlineData("\"degree\":2,", "\"degree\":2", "line 6")]
    public void A_damaged_file_is_refused_with_the_cause(string sound, string damaged, string message)
    {
        string text = Text(Maximal, ".json").Replace(sound, damaged, StringComparison.Ordinal);
        InvalidDataException error = Assert.Throws<InvalidDataException>(() => Parse(text));
        Assert.StartsWith("saved.json", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void Deep_nesting_is_refused() => Assert.Throws<InvalidDataException>(() => Parse(new string('[', 1_000_000)));

    [Fact]
    public void A_mutated_file_gives_a_result_or_our_own_error()
    {
        var random = new Random(6);
        string[] pieces = ["null", "[]", "{}", "-1", "1e999", "\"\"", "\"\\ud800\"", "true", "0", "7", "[0,0]", "2147483648", ""];
        byte[][] originals = [.. All.Concat([Bounded, Selected, Factored]).Select(result => Bytes(result, ".json"))];
        int accepted = 0;
        for (int round = 0; round < 12_000; round++)
        {
            byte[] bytes = originals[round % originals.Length];
            int start = random.Next(bytes.Length);
            int token = bytes.AsSpan(start).IndexOfAny(",]}\n"u8);
            bytes = random.Next(3) == 0
                ? [.. bytes[..start], (byte)random.Next(256), .. bytes[(start + 1)..]]
                : [.. bytes[..start], .. Encoding.UTF8.GetBytes(pieces[random.Next(pieces.Length)]), .. bytes[(start + token)..]];
            try
            {
                string once = Text(JsonResultReader.Read(new MemoryStream(bytes), "saved.json"), ".json");
                Assert.Equal(once, Text(Parse(once), ".json"));
                accepted++;
            }
            catch (InvalidDataException error)
            {
                Assert.StartsWith("saved.json", error.Message);
            }
        }

        Assert.InRange(accepted, 100, 6000);
    }
}
