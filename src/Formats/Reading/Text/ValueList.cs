namespace LapackPseudo.Formats.Reading.Text;

/// <summary>Values of a number not known beforehand. It grows in blocks, and keeps imaginary parts only where there are any.</summary>
internal sealed class ValueList
{
    private const int BlockLength = 1 << 14;

    private readonly List<double[]> _real = [];
    private readonly List<double[]?> _imaginary = [];

    public int Count { get; private set; }

    public Complex this[int index]
    {
        get
        {
            (int block, int place) = Math.DivRem(index, BlockLength);
            return new(_real[block][place], _imaginary[block]?[place] ?? 0);
        }
    }

    public void Add(Complex value)
    {
        (int block, int place) = Math.DivRem(Count, BlockLength);
        if (block == _real.Count)
        {
            ReadLimits.RequireEntries(Count);
            _real.Add(new double[BlockLength]);
            _imaginary.Add(null);
        }

        _real[block][place] = value.Real;
        if (value.Imaginary != 0 || _imaginary[block] is not null)
        {
            (_imaginary[block] ??= new double[BlockLength])[place] = value.Imaginary;
        }

        Count++;
    }

    public void Truncate(int count) => Count = count;
}
