namespace LapackPseudo.Results;

/// <summary>Puts the rows and columns that were dropped from a polynomial back into its results, as zeros.</summary>
internal sealed class FullLength
{
    private readonly int order;

    /// <summary>Where each row of the smaller polynomial belongs.</summary>
    private readonly int[] kept;

    private FullLength(int smallerOrder, IReadOnlyList<int> dropped)
    {
        order = smallerOrder + dropped.Count;
        kept = [.. Enumerable.Range(0, order).Except(dropped)];
    }

    /// <summary>The result with the order of the files, and with vectors and witnesses of that length.</summary>
    public static ResultRecord Restore(ResultRecord result) =>
        result.Problem is { DroppedRows.Count: > 0 } smaller ? new FullLength(smaller.Order, smaller.DroppedRows).Lengthen(result) : result;

    private ResultRecord Lengthen(ResultRecord result)
    {
        result = result with
        {
            Problem = result.Problem with { Order = order, DroppedRows = [] },
            Spectrum = result.Spectrum is { } spectrum ? spectrum with { Eigenvalues = [.. spectrum.Eigenvalues.Select(Restore)] } : null,
        };
        return result switch
        {
            DefectivityResult search => search with { Witness = Restore(search.Witness) },
            StabilityResult { Witness: { } witness } search => search with { Witness = Restore(witness) },
            _ => result,
        };
    }

    private EigenvalueRecord Restore(EigenvalueRecord eigenvalue)
    {
        eigenvalue = eigenvalue.Right is { } right ? eigenvalue with { Right = Restore(right) } : eigenvalue;
        return eigenvalue.Left is { } left ? eigenvalue with { Left = Restore(left) } : eigenvalue;
    }

    private WitnessRecord Restore(WitnessRecord witness) => witness with
    {
        Perturbation = [.. witness.Perturbation.Select(Restore)],
        Factors = witness.Factors?.Select(pair => new FactorRecord([.. pair.Left.Select(Restore)], [.. pair.Right.Select(Restore)])).ToArray(
            ),
    };

    private ReadOnlyMemory<Complex> Restore(ReadOnlyMemory<Complex> vector)
    {
        var full = new Complex[order];
        for (int i = 0; i < kept.Length; i++)
        {
            full[kept[i]] = vector.Span[i];
        }

        return full;
    }

    private Complex[,] Restore(Complex[,] matrix)
    {
        SizeLimits.RequireMemory(16.0 * order * order, $"A perturbation of order {order}");
        var full = new Complex[order, order];
        for (int i = 0; i < kept.Length; i++)
        {
            for (int j = 0; j < kept.Length; j++)
            {
                full[kept[i], kept[j]] = matrix[i, j];
            }
        }

        return full;
    }
}
