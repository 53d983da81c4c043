namespace LapackPseudo.Formats.Reading.Selection;

/// <summary>The NAME of FILE:NAME: variables separated by commas, each perhaps with <c>.field</c> and <c>{index}</c>.</summary>
internal static class NamedSelection
{
    public static List<Coefficient> Pick(InputFile file, string names)
    {
        if (file.Variables is [{ Name: "" }])
        {
            throw new InvalidDataException($"the file has no named variables, so leave out ':{names}'.");
        }

        return [.. names.Split(',', StringSplitOptions.TrimEntries).SelectMany(name =>
            name == "0" && !file.Variables.Any(v => v.Name == name)
                ? [Coefficient.Zero]
                : Matrices.Of(Find(file.Variables, name), file))];
    }

    private static Variable Find(IReadOnlyList<Variable> variables, string name)
    {
        while (true)
        {
            switch (variables.Where(v => v.Name == name).ToList())
            {
                case [Variable match]:
                    return match;
                case [_, ..]:
                    throw new InvalidDataException($"more than one variable is named '{name}'.");
            }

            variables = variables.FirstOrDefault(v => Contains(v, name)) switch
            {
                StructVariable parent => Matrices.Fields(parent),
                CellVariable parent => [.. Matrices.Items(parent)],
                _ => throw new InvalidDataException($"there is no variable '{name}'. The file holds {Matrices.List(variables)}."),
            };
        }
    }

    private static bool Contains(Variable parent, string name) =>
        name.StartsWith(parent.Name + (parent is CellVariable ? '{' : '.'), StringComparison.Ordinal);
}
