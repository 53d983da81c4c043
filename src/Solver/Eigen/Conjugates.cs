namespace LapackPseudo.Solver;

/// <summary>
/// Makes the spectrum of a real polynomial exactly symmetric. A <em>folded</em> list holds the real eigenvalues, with real vectors,
/// and the upper member of each pair; work on it costs half, and unfolding restores the rest.
/// </summary>
internal static class Conjugates
{
    /// <summary>A pair this near the axis, relatively, is a double real eigenvalue that rounding has split.</summary>
    private const double OnAxis = 64 * Vectors.Epsilon;

    public static Triplets Fold(Triplets all, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<int> partner = frame.Take<int>(all.Count);
        Match(all, partner, frame.Take<int>(all.Count));
        int kept = 0;
        for (int k = 0; k < all.Count; k++)
        {
            if (partner[k] < k)
            {
                continue;
            }

            bool split = partner[k] > k && Math.Abs(all[k].Value.Imaginary) <= OnAxis * all[k].Value.Abs();
            if (split)
            {
                all.Move(k, partner[k]);
                MakeReal(all.Slice(partner[k], 1), Complex.ImaginaryOne);
                partner[partner[k]] = partner[k];
            }

            if (split || partner[k] == k)
            {
                MakeReal(all.Slice(k, 1), Complex.One);
            }
            else if (all[k].Value.Imaginary < 0)
            {
                Conjugate(all.Slice(k, 1));
            }

            all.Move(k, kept++);
        }

        return all.Slice(0, kept);
    }

    /// <summary>The same for bare values.</summary>
    public static Span<Complex> FoldValues(Span<Complex> values, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Eigenvalue> items = frame.Take<Eigenvalue>(values.Length);
        for (int k = 0; k < values.Length; k++)
        {
            items[k] = new() { Value = values[k] };
        }

        int count = Fold(new Triplets(items, default, default), workspace).Count;
        for (int k = 0; k < count; k++)
        {
            values[k] = items[k].Value;
        }

        return values[..count];
    }

    /// <summary>Appends the conjugates to the folded list at the front of <paramref name="room"/>.</summary>
    public static Triplets Unfold(Triplets room, int folded)
    {
        int count = folded;
        for (int k = 0; k < folded; k++)
        {
            if (room[k].Value.Imaginary != 0)
            {
                room.Move(k, count);
                Conjugate(room.Slice(count++, 1));
            }
        }

        return room.Slice(0, count);
    }

    /// <summary>Folds a list that is exactly symmetric already.</summary>
    public static Triplets KeepUpper(Triplets all)
    {
        int kept = 0;
        for (int k = 0; k < all.Count; k++)
        {
            if (all[k].Value.Imaginary >= 0)
            {
                all.Move(k, kept++);
            }
        }

        return all.Slice(0, kept);
    }

    /// <summary>Pairs eigenvalues that are each other's nearest mirror image, round by round. A real one is its own.</summary>
    private static void Match(Triplets all, Span<int> partner, Span<int> nearest)
    {
        foreach (ref int none in partner)
        {
            none = -1;
        }

        for (int matched = 0; matched < all.Count;)
        {
            for (int k = 0; k < all.Count; k++)
            {
                nearest[k] = partner[k] < 0 ? NearestMirror(all.Items, partner, k) : -1;
            }

            for (int k = 0; k < all.Count; k++)
            {
                if (nearest[k] >= 0 && nearest[nearest[k]] == k)
                {
                    partner[k] = nearest[k];
                    matched++;
                }
            }
        }
    }

    private static int NearestMirror(ReadOnlySpan<Eigenvalue> items, ReadOnlySpan<int> partner, int k)
    {
        Complex mirror = Complex.Conjugate(items[k].Value);
        (int nearest, double least) = (k, (items[k].Value - mirror).Abs1());
        for (int i = 0; i < items.Length && least > 0; i++)
        {
            if (partner[i] < 0 && (items[i].Value - mirror).Abs1() is var distance && distance < least)
            {
                (nearest, least) = (i, distance);
            }
        }

        return nearest;
    }

    public static void Conjugate(Triplets one)
    {
        (one[0].Value, one[0].Slope) = (Complex.Conjugate(one[0].Value), Complex.Conjugate(one[0].Slope));
        one[0].Tail = Complex.Conjugate(one[0].Tail);
        Vectors.Conjugate(one.Right.Data, one.Right.Data);
        Vectors.Conjugate(one.Left.Data, one.Left.Data);
    }

    /// <summary>Puts one triplet on the real axis. The axis, 1 or i, picks one of two real vectors that a complex one holds.</summary>
    public static void MakeReal(Triplets one, Complex axis)
    {
        one[0].ErrorBound += Math.Abs(one[0].Value.Imaginary);
        one[0].Value = one[0].Value.Real;
        MakeReal(one.Right.Data, axis);
        MakeReal(one.Left.Data, axis);
    }

    /// <summary>The real parts of e^{iφ}x fill an ellipse. Takes its major axis for 1 and its minor one for i.</summary>
    private static void MakeReal(Span<Complex> x, Complex axis)
    {
        Complex square = default;
        foreach (Complex entry in x)
        {
            square += entry * entry;
        }

        Complex phase = Complex.Conjugate(Complex.Sqrt(square.Phase())) * axis;
        foreach (ref Complex entry in x)
        {
            entry = (entry * phase).Real;
        }

        Vectors.Normalize(x);
    }
}
