using LapackPseudo.Results;

namespace LapackPseudo.Formats.Writing;

/// <summary>One tidy table, a row for each point of the result's main part. Every cell is a number, a truth value or empty.</summary>
internal sealed class CsvResultWriter(Stream stream) : ResultWriter
{
    private readonly TextBuffer text = new(stream, missing: "");
    private readonly byte[] keys = new byte[3 * DoubleText.Room];
    private IReadOnlyList<CurveRecord>? curves;
    private int samples;

    public override void Begin(ResultRecord head)
    {
        curves = head.Curves;
        samples = head.Samples ?? 0;
        text.Text(curves is not null ? "eigenvalue,sample,theta,re,im\n"u8 : head.Spectra is not null ? "sample,re,im\n"u8 : []);
    }

    public override void WriteSpectrum(int curve, int sample, ReadOnlySpan<Complex> spectrum)
    {
        // The columns before re and im are the same for the whole spectrum. Whole numbers print as such.
        ReadOnlySpan<double> cells = curves is null ? [sample] : [curves[curve].Eigenvalue, sample, 2 * Math.PI * sample / samples];
        int length = 0;
        foreach (double cell in cells)
        {
            length += DoubleText.Format(cell, keys.AsSpan(length));
            keys[length++] = (byte)',';
        }

        text.Points(keys.AsSpan(0, length), spectrum, '\n');
    }

    public override void End(ResultRecord result)
    {
        switch (result)
        {
            case { Curves: not null } or { Spectra: not null }:
                break;
            case { Witness: not null } or { Stability: not null }:
                WriteWitness(result);
                break;
            case { Grid: { } grid }:
                WriteGrid(grid);
                break;
            default:
                WriteEigenvalues(result.Eigenvalues ?? []);
                break;
        }

        text.Flush();
    }

    private void WriteEigenvalues(IReadOnlyList<EigenvalueRecord> eigenvalues)
    {
        text.Text("index,re,im,simple,condition,structuredCondition,backwardError\n"u8);
        for (int index = 0; index < eigenvalues.Count; index++)
        {
            EigenvalueRecord row = eigenvalues[index];
            Cells(index, row.Value.Real, row.Value.Imaginary).Text(row.Simple ? ",true,"u8 : ",false,"u8);
            Cells(row.Condition ?? double.NaN, row.StructuredCondition ?? double.NaN, row.BackwardError).Text("\n"u8);
        }
    }

    private void WriteGrid(GridRecord grid)
    {
        text.Text("x,y,value\n"u8);
        for (int index = 0; index < grid.Values.Length; index++)
        {
            Cells(grid.X[index % grid.X.Count], grid.Y[index / grid.X.Count], grid.Values.Span[index]).Text("\n"u8);
        }
    }

    private void WriteWitness(ResultRecord result)
    {
        text.Text("epsilon,pointRe,pointIm,power,row,column,re,im"u8);
        text.Text(result.Stability is null ? [] : ",stable,setByInfinity,lowerBound,upperBound"u8);
        text.Text(result.Extent is null ? "\n"u8 : ",atEpsilon,pseudospectralAbscissa,pseudospectralRadius\n"u8);
        if (result.Witness is not { } witness)
        {
            text.Text(",,,,,,,"u8);
            EndWitnessRow(result);
            return;
        }

        Complex point = witness.Point ?? Complex.NaN;
        foreach ((int power, Complex[,] matrix) in witness.Perturbation.Index())
        {
            for (int row = 0; row < matrix.GetLength(0); row++)
            {
                for (int column = 0; column < matrix.GetLength(1); column++)
                {
                    Complex entry = matrix[row, column];
                    Cells(witness.Epsilon, point.Real, point.Imaginary, power, row, column, entry.Real, entry.Imaginary);
                    EndWitnessRow(result);
                }
            }
        }
    }

    private void EndWitnessRow(ResultRecord result)
    {
        if (result.Stability is { } stability)
        {
            text.Text(stability.Stable ? ",true"u8 : ",false"u8).Text(stability.SetByInfinity ? ",true,"u8 : ",false,"u8);
            Cells(stability.LowerBound, stability.UpperBound);
        }

        if (result.Extent is { } extent)
        {
            text.Text(","u8);
            Cells(result.Epsilon ?? double.NaN, extent.Abscissa, extent.Radius);
        }

        text.Text("\n"u8);
    }

    private TextBuffer Cells(params ReadOnlySpan<double> cells)
    {
        text.Number(cells[0]);
        foreach (double cell in cells[1..])
        {
            text.Text(","u8).Number(cell);
        }

        return text;
    }
}
