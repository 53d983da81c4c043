namespace LapackPseudo.Solver;

/// <summary>
/// Says which points <see cref="CholeskyMethod"/> factors next, and at what shifts. In a row of a grid every sixteenth point starts from
/// the shift 0. The gaps are then halved again and again, and each new point takes its shift from the cubic through four earlier ones.
/// A point waits for those four, so its value does not depend on how many are taken at a time.
/// </summary>
internal ref struct ShiftSchedule
{
    private const int WidestGap = 16, MostRounds = 10;

    private readonly ReadOnlySpan<Complex> points;
    private readonly Span<double> results;
    private readonly Span<State> states;

    /// <summary>The points from the first that is not finished, with the widest gaps first.</summary>
    private Span<int> queue;

    public ShiftSchedule(ReadOnlySpan<Complex> points, Span<double> results, Scratch.Frame frame)
    {
        this.points = points;
        this.results = results;
        states = frame.Take<State>(points.Length);
        queue = frame.Take<int>(points.Length);
        Span<long> ranks = frame.Take<long>(points.Length);
        for (int k = 0, first = 0, last = -1; k < points.Length; k++)
        {
            if (k > last)
            {
                (first, last) = (k, EndOfRow(k));
            }

            int gap = k == first || k == last ? WidestGap : Math.Min((k - first) & (first - k), WidestGap);
            (states[k], results[k]) = (new(first, last, gap), double.NaN);
            (queue[k], ranks[k]) = (k, k - ((long)gap * points.Length));
        }

        ranks.Sort(queue);
    }

    /// <summary>Writes the indices of points that are ready, as many as there is room for, and returns their number: 0 at the end.</summary>
    public int Next(scoped Span<int> chosen)
    {
        while (!queue.IsEmpty && states[queue[0]].IsFinished)
        {
            queue = queue[1..];
        }

        int count = 0;
        for (int place = 0; place < queue.Length && count < chosen.Length; place++)
        {
            int k = queue[place];
            if (!states[k].IsFinished && (states[k].Rounds > 0 || states[k].Gap == WidestGap || TryGuess(k)))
            {
                chosen[count++] = k;
            }
        }

        return count;
    }

    public readonly double Shift(int k) => states[k].Shift;

    /// <summary>The factor at that shift exists, and puts σ_min² this far above it: for certain, or else at most.</summary>
    public readonly void Accept(int k, double distance, bool isCertain)
    {
        ref State state = ref states[k];

        // Squaring has left no digits to a value below the floor.
        bool isResolved = state.Shift + distance > Tolerance.BisectionFloor;
        results[k] = isCertain && isResolved ? Math.Sqrt(state.Shift + distance) : double.NaN;
        (state.Below, state.Shift) = (state.Shift, state.Shift + (distance * (1 - Tolerance.ShiftCaution)));
        state.IsFinished = ++state.Rounds == MostRounds || isCertain || !isResolved;
    }

    /// <summary>That shift was too high. A guess is dropped, and any other goes halfway back to the last one that was not.</summary>
    public readonly void Reject(int k)
    {
        ref State state = ref states[k];
        state.IsFinished = ++state.Rounds == MostRounds || state.Shift <= Tolerance.BisectionFloor;
        state.Shift = state.Rounds == 1 ? 0 : (state.Shift + state.Below) / 2;
    }

    private readonly int EndOfRow(int k)
    {
        while (k + 1 < points.Length && points[k + 1].Imaginary == points[k].Imaginary)
        {
            k++;
        }

        return k;
    }

    /// <summary>By Newton's divided differences, less the last term, which stands for the error. False if a neighbour is not finished.</summary>
    private readonly bool TryGuess(int k)
    {
        ref State state = ref states[k];
        Span<double> offsets = stackalloc double[4], differences = stackalloc double[4];
        (double sum, double term, double product, int count) = (0, 0, 1, 0);
        foreach (int gaps in (ReadOnlySpan<int>)[-1, 1, -3, 3])
        {
            int other = Math.Clamp(k + (gaps * state.Gap), state.First, state.Last);
            double offset = points[other].Real - points[k].Real, difference = results[other] * results[other];
            if (!states[other].IsFinished)
            {
                return false;
            }

            if (!offsets[..count].Contains(offset))
            {
                for (int i = 0; i < count; i++)
                {
                    difference = (difference - differences[i]) / (offset - offsets[i]);
                }

                (offsets[count], differences[count++], term) = (offset, difference, difference * product);
                (sum, product) = (sum + term, -offset * product);
            }
        }

        double guess = (sum * (1 - Tolerance.GuessedShift)) - Math.Abs(term);
        state.Shift = guess is > Tolerance.BisectionFloor and < 1 ? guess : 0;
        return true;
    }

    /// <param name="First">The first point of its row.</param>
    /// <param name="Last">The last.</param>
    /// <param name="Gap">How many points away its nearest earlier neighbours are.</param>
    private record struct State(int First, int Last, int Gap)
    {
        public double Shift { get; set; }

        /// <summary>The highest shift at which the factor is known to exist.</summary>
        public double Below { get; set; }

        public int Rounds { get; set; }

        public bool IsFinished { get; set; }
    }
}
