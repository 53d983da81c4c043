using LapackPseudo.Formats.Reading.Sparse;

namespace LapackPseudo.Formats.Reading.Models;

/// <summary>Makes K + (C + αM + βK)z + Mz² of matrices as finite-element programs export them, and says what it changed.</summary>
internal sealed class MechanicalModel(List<string> warnings)
{
    /// <summary>Abaqus keeps a held degree of freedom in the matrix, with this stiffness.</summary>
    private const double Penalty = 1e36;

    /// <summary>The rows and columns that were empty in all matrices, counted from 0.</summary>
    public int[] DroppedRows { get; private set; } = [];

    /// <summary>Whether any matrix was given as one triangle.</summary>
    public bool HasMirrored { get; private set; }

    /// <summary>The program that wrote a list may have had its rows in another order, so there a triangle can lie on both sides.</summary>
    public static bool IsTriangle(CompressedColumns a, bool isList) => Triangles.SidesOf(a).IsOneTriangle() || (isList && Triangles.IsHalf(a));

    public static bool HasDiagonal(CompressedColumns a) => Enumerable.Range(0, a.Starts.Length - 1).Any(j => a.At(j, j) != Complex.Zero);

    /// <param name="sources">K, C and M.</param>
    /// <param name="given">Their entries.</param>
    /// <param name="rayleigh">α and β.</param>
    public CoefficientData[] Assemble(List<Coefficient> sources, CoefficientData[] given, (double Alpha, double Beta) rayleigh)
    {
        CompressedColumns[] matrices = [.. given.Zip(sources, (a, source) => Whole(a, source.IsList))];
        WarnOfPenalties(given[0].Name, matrices[0]);
        matrices = WithoutEmptyRows(matrices);
        string[] names = Array.ConvertAll(given, a => a.Name);
        if (rayleigh != default)
        {
            CompressedColumns proportional = Columns.Sum(rayleigh.Alpha, matrices[2], rayleigh.Beta, matrices[0]);
            bool isAlone = matrices[1].Rows.Length == 0;
            matrices[1] = isAlone ? proportional : Columns.Sum(1, matrices[1], 1, proportional);
            names[1] = $"{(isAlone ? "" : names[1] + " + ")}{Require.Text(rayleigh.Alpha)} M + {Require.Text(rayleigh.Beta)} K";
        }

        int order = matrices[0].Starts.Length - 1;
        return [.. matrices.Zip(names, (a, name) => new CoefficientData(name, order, order, default) { Compressed = a })];
    }

    private CompressedColumns Whole(CoefficientData given, bool isList)
    {
        CompressedColumns a = given.Canonical();
        if (!IsTriangle(a, isList))
        {
            return a;
        }

        string triangle =
            Triangles.SidesOf(a) switch { Sides.Upper => "the upper triangle", Sides.Lower => "the lower triangle", _ => "one triangle" };
        if (!HasDiagonal(a))
        {
            throw new InvalidDataException(
                $"{given.Name} has only {triangle} and no diagonal, so it could be symmetric or skew-symmetric. " +
                "Write both triangles, or give the files as K C M to take it as it is.");
        }

        warnings.Add($"{given.Name}: only {triangle} is given, so it is mirrored into a symmetric matrix.");
        HasMirrored = true;
        return a.Mirrored(Symmetry.Symmetric).Canonical();
    }

    private void WarnOfPenalties(string name, CompressedColumns stiffness)
    {
        int[] held = [.. Enumerable.Range(0, stiffness.Starts.Length - 1).Where(j => stiffness.At(j, j).Real == Penalty)];
        if (held.Length > 0)
        {
            warnings.Add($"{name}: the diagonal is 1e36 in {RowList.Of("row", held)}, as Abaqus marks held degrees of freedom. " +
                "Each adds a mode of huge frequency, and they swamp the norm of K, by which perturbations are measured. " +
                "Delete those rows and columns, or give --weights.");
        }
    }

    private CompressedColumns[] WithoutEmptyRows(CompressedColumns[] matrices)
    {
        bool[] isUsed = new bool[matrices[0].Starts.Length - 1];
        foreach (CompressedColumns a in matrices)
        {
            for (int j = 0; j < isUsed.Length; j++)
            {
                isUsed[j] |= a.Starts[j] < a.Starts[j + 1];
            }

            foreach (int row in a.Rows)
            {
                isUsed[row] = true;
            }
        }

        DroppedRows = [.. Enumerable.Range(0, isUsed.Length).Where(j => !isUsed[j])];
        if (DroppedRows.Length == 0)
        {
            return matrices;
        }

        int order = 0;
        int[] newIndex = Array.ConvertAll(isUsed, used => used ? order++ : -1);
        warnings.Add(order > 0
            ? $"The rows and columns that are empty in all matrices are dropped: {RowList.Of("number", DroppedRows)}. " +
                $"That leaves {order} of {isUsed.Length}."
            : throw new InvalidDataException("The stiffness, the damping and the mass are all zero."));
        return Array.ConvertAll(matrices, a => a.Renumbered(newIndex, order));
    }
}
