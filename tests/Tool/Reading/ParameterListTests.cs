using LapackPseudo.Formats.Reading.Models;

namespace LapackPseudo.Tests.Reading;

public sealed class ParameterListTests
{
    [Fact]
    public void A_variable_is_not_taken_for_a_file_of_its_name()
    {
        using var folder = new ScratchFolder();
        (string model, string name) = (folder["m.mat"], $"D{Environment.ProcessId}");
        File.WriteAllText(model, "");
        using var stray = new FileStream(name, FileMode.Create, FileAccess.Write, FileShare.Read, 1, FileOptions.DeleteOnClose);
        Assert.Equal([$"{model}:K", $"{model}:{name}", $"./{name}"], ParameterReader.Split($"{model}:K,{name},./{name}"));
    }
}
