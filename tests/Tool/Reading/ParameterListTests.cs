using LapackPseudo.Formats.Reading.Models;

namespace LapackPseudo.Tests.Reading;

public sealed class ParameterListTests
{
    [Fact]
    public void A_variable_is_not_taken_for_a_file_of_its_name()
    {
        string name = $"D{Environment.ProcessId}";
        using var stray = new FileStream(name, FileMode.Create, FileAccess.Write, FileShare.Read, 1, FileOptions.DeleteOnClose);
        Assert.Equal(["m.mat:K", $"m.mat:{name}", $"./{name}"], ParameterReader.Split($"m.mat:K,{name},./{name}"));
    }
}
