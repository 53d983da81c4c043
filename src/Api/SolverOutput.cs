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
            Write(k, p, normalization, found[k]);
        }

        Write(found.Right, rightVectors);
        Write(found.Left, leftVectors);
    }

    /// <summary>Writes each mode of the normalized p at its index, and NaN at a vacant one. Returns the number of modes.</summary>
    public int Write(Polynomial p, ModeSet modes, Scratch.Frame frame)
    {
        var all = new Triplets(frame.Take<Eigenvalue>(p.Size), View(rightVectors, p), View(leftVectors, p));
        modes.Export(all);
        int finite = 0;
        for (int k = 0; k < all.Count; k++)
        {
            if (modes[k].IsVacant)
            {
                Erase(k, k + 1, p.Order);
                continue;
            }

            Write(k, p, modes.Normalization, all[k]);
            finite++;
        }

        return finite;
    }

    /// <summary>Sets all that follows so many results to NaN, so that no number of an earlier call can pass for one.</summary>
    public void EraseFrom(int count, int order) => Erase(count, int.MaxValue, order);

    private static MatrixView View(Span<Complex> vectors, Polynomial p) => vectors.IsEmpty ? default : new(vectors, p.Order, p.Size);

    private static void Write(MatrixView vectors, Span<Complex> output)
    {
        if (!output.IsEmpty)
        {
            vectors.Data.CopyTo(output);
        }
    }

    private static void Erase<T>(Span<T> output, long first, long end, T nan) =>
        output[(int)Math.Min(first, output.Length)..(int)Math.Min(end, output.Length)].Fill(nan);

    private void Write(int k, Polynomial p, Normalization normalization, in Eigenvalue item)
    {
        values[k] = item.Value;
        normalization.ToUser(values.Slice(k, 1));
        if (!conditionNumbers.IsEmpty)
        {
            conditionNumbers[k] = item.IsSimple ? normalization.ToUser(ConditionNumber.Unstructured(p.Norms, item)) : double.PositiveInfinity;
        }

        if (!backwardErrors.IsEmpty)
        {
            backwardErrors[k] = item.BackwardError(p);
        }
    }

    private void Erase(long first, long end, int order)
    {
        Erase(values, first, end, Complex.NaN);
        Erase(rightVectors, first * order, end * order, Complex.NaN);
        Erase(leftVectors, first * order, end * order, Complex.NaN);
        Erase(conditionNumbers, first, end, double.NaN);
        Erase(backwardErrors, first, end, double.NaN);
    }
}
