namespace LapackPseudo;

/// <summary>The caller's spans for one call of a <see cref="ReusableSolver"/>. One that is empty is not wanted.</summary>
internal readonly ref struct SolverOutput(
    Span<Complex> values, Span<Complex> rightVectors, Span<Complex> leftVectors, Span<double> conditionNumbers, Span<double> backwardErrors)
{
    private readonly Span<Complex> values = values, rightVectors = rightVectors, leftVectors = leftVectors;
    private readonly Span<double> conditionNumbers = conditionNumbers, backwardErrors = backwardErrors;

    public bool IsValuesOnly => rightVectors.IsEmpty && leftVectors.IsEmpty && conditionNumbers.IsEmpty && backwardErrors.IsEmpty;

    public void RequireRoom(int order, int degree)
    {
        int size = order * degree;
        Require.Room(values.Length, size, nameof(values));
        Require.Room(rightVectors.Length, rightVectors.IsEmpty ? 0 : order * size, nameof(rightVectors));
        Require.Room(leftVectors.Length, leftVectors.IsEmpty ? 0 : order * size, nameof(leftVectors));
        Require.Room(conditionNumbers.Length, conditionNumbers.IsEmpty ? 0 : size, nameof(conditionNumbers));
        Require.Room(backwardErrors.Length, backwardErrors.IsEmpty ? 0 : size, nameof(backwardErrors));
    }

    /// <summary>Writes the triplets of the normalized p in the user's units.</summary>
    public void Write(Polynomial p, Normalization normalization, Triplets found)
    {
        for (int k = 0; k < found.Count; k++)
        {
            values[k] = found[k].Value;
            if (!conditionNumbers.IsEmpty)
            {
                conditionNumbers[k] =
                    found[k].IsSimple ? normalization.ToUser(ConditionNumber.Unstructured(p.Norms, found[k])) : double.PositiveInfinity;
            }

            if (!backwardErrors.IsEmpty)
            {
                backwardErrors[k] = found[k].BackwardError(p);
            }
        }

        normalization.ToUser(values[..found.Count]);
        Write(found.Right, rightVectors);
        Write(found.Left, leftVectors);
    }

    /// <summary>Sets all that follows so many results to NaN, so that no number of an earlier call can pass for one.</summary>
    public void EraseFrom(int count, int order)
    {
        Erase(values, count, Complex.NaN);
        Erase(rightVectors, count * order, Complex.NaN);
        Erase(leftVectors, count * order, Complex.NaN);
        Erase(conditionNumbers, count, double.NaN);
        Erase(backwardErrors, count, double.NaN);
    }

    private static void Write(MatrixView vectors, Span<Complex> output)
    {
        if (!output.IsEmpty)
        {
            vectors.Data.CopyTo(output);
        }
    }

    private static void Erase<T>(Span<T> output, int first, T nan) => output[Math.Min(first, output.Length)..].Fill(nan);
}
