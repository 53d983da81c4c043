using LapackPseudo.Results;

namespace LapackPseudo.Formats.Writing;

/// <summary>One tidy table, a row for each point of the result's main part. Every cell is a number, a truth value or empty.</summary>
internal sealed class CsvResultWriter(Stream stream) : ResultWriter
{
    private readonly TextBuffer text = new(stream, missing: "");
    private byte[] keys = [];
    private IReadOnlyList<ParameterRecord> parameters = [];
    private IReadOnlyList<CurveRecord> families = [];
    private int samples;

    public override void Begin(ResultRecord head)
    {
        parameters = head.Problem.Parameters;
        if (head is SweepResult sweep)
        {
            (families, samples, keys) = (sweep.Families, sweep.Samples, new byte[(3 + parameters.Count) * DoubleText.Room]);
            text.Text(sweep is RandomResult ? "sample"u8 : parameters.Count > 0 ? "eigenvalue,sample"u8 : "eigenvalue,sample,theta"u8);
            ParameterColumns("t_").Text(",re,im\n"u8);
        }
    }

    public override void WriteSpectrum(int curve, int sample, ReadOnlySpan<Complex> spectrum)
    {
        // The columns before re and im are the same for the whole spectrum. Whole numbers print as such.
        ReadOnlySpan<double> cells = (families[curve].Eigenvalue, parameters.Count) switch
        {
            (null, 0) => [sample],
            (null, _) => [sample, .. families[curve].ParameterValues[sample]],
            (int index, 0) => [index, sample, 2 * Math.PI * sample / samples],
            (int index, _) => [index, sample, .. families[curve].ParameterValues[sample]],
        };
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
            case EigResult:
                WriteEigenvalues(result.Spectrum!, result.IsMechanical());
                break;
            case GridResult grid:
                WriteGrid(grid.Grid);
                break;
            case DefectivityResult defectivity:
                WriteWitness(defectivity.Witness, radius: null, extent: null);
                break;
            case StabilityResult stability:
                WriteWitness(stability.Witness, stability.Radius, stability.Extent);
                break;
        }

        text.Flush();
    }

    private void WriteEigenvalues(SpectrumRecord spectrum, bool mechanical)
    {
        text.Text("index,re,im,simple,condition,structuredCondition,backwardError,errorBound,entrywiseCondition"u8);
        text.Text(spectrum.Selection is null ? [] : ",multiplicity,nearRe,nearIm,radius"u8);
        text.Text(mechanical ? ",frequency,dampingRatio"u8 : []);
        ParameterColumns("dRe_", "dIm_").Text("\n"u8);
        foreach ((int index, EigenvalueRecord row) in spectrum.Eigenvalues.Index())
        {
            Cells(index, row.Value.Real, row.Value.Imaginary).Text(row.Simple ? ",true,"u8 : ",false,"u8);
            Cells(row.Condition ?? double.NaN, row.StructuredCondition ?? double.NaN, row.BackwardError).Text(","u8);
            Cells(row.ErrorBound ?? double.NaN, row.EntrywiseCondition ?? double.NaN);
            if (spectrum.Selection is { } selection)
            {
                text.Text(","u8);
                Cells(row.Multiplicity ?? 1, selection.Near.Real, selection.Near.Imaginary, selection.Radius);
            }

            if (mechanical)
            {
                text.Text(","u8);
                Cells(Vibration.Frequency(row.Value), row.DampingRatio() ?? double.NaN);
            }

            foreach (Complex derivative in row.Derivatives ?? parameters.Select(_ => Complex.NaN))
            {
                text.Text(","u8);
                Cells(derivative.Real, derivative.Imaginary);
            }

            text.Text("\n"u8);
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

    private void WriteWitness(WitnessRecord? witness, RadiusRecord? radius, ExtentRecord? extent)
    {
        text.Text("epsilon,pointRe,pointIm"u8);
        ParameterColumns("t_").Text(parameters.Count > 0 ? []
            : witness?.Factors is null ? ",power,row,column,re,im"u8 : ",power,row,column,leftRe,leftIm,rightRe,rightIm"u8);
        text.Text(radius is null ? [] : ",stable,setByInfinity,lowerBound,upperBound"u8);
        text.Text(extent is null ? "\n"u8 : ",atEpsilon,pseudospectralAbscissa,pseudospectralRadius\n"u8);
        if (parameters.Count > 0)
        {
            Complex at = witness?.Point ?? Complex.NaN;
            Cells([witness?.Epsilon ?? double.NaN, at.Real, at.Imaginary, .. witness?.ParameterValues ?? parameters.Select(_ => double.NaN)]);
            EndWitnessRow(radius, extent);
            return;
        }

        if (witness is null)
        {
            text.Text(",,,,,,,"u8);
            EndWitnessRow(radius, extent);
            return;
        }

        Complex point = witness.Point ?? Complex.NaN;
        if (witness.Factors?.All(factor => factor.Left.Count == 0) == true)
        {
            // A zero perturbation has no columns, and the table would lose its ε and its point.
            Cells(witness.Epsilon, point.Real, point.Imaginary).Text(",,,,,,,"u8);
            EndWitnessRow(radius, extent);
        }

        foreach ((int power, Complex[,] matrix) in witness.Perturbation.Index())
        {
            for (int row = 0; row < matrix.GetLength(0); row++)
            {
                for (int column = 0; column < matrix.GetLength(1); column++)
                {
                    Complex entry = matrix[row, column];
                    Cells(witness.Epsilon, point.Real, point.Imaginary, power, row, column, entry.Real, entry.Imaginary);
                    EndWitnessRow(radius, extent);
                }
            }
        }

        foreach ((int power, FactorRecord factor) in (witness.Factors ?? []).Index())
        {
            for (int column = 0; column < factor.Left.Count; column++)
            {
                for (int row = 0; row < factor.Left[column].Length; row++)
                {
                    (Complex left, Complex right) = (factor.Left[column].Span[row], factor.Right[column].Span[row]);
                    Cells(witness.Epsilon, point.Real, point.Imaginary, power, row, column).Text(","u8);
                    Cells(left.Real, left.Imaginary, right.Real, right.Imaginary);
                    EndWitnessRow(radius, extent);
                }
            }
        }
    }

    private void EndWitnessRow(RadiusRecord? radius, ExtentRecord? extent)
    {
        if (radius is not null)
        {
            text.Text(radius.Stable ? ",true"u8 : ",false"u8).Text(radius.SetByInfinity ? ",true,"u8 : ",false,"u8);
            Cells(radius.LowerBound, radius.UpperBound);
        }

        if (extent is not null)
        {
            text.Text(","u8);
            Cells(extent.Epsilon, extent.Abscissa, extent.Radius);
        }

        text.Text("\n"u8);
    }

    /// <summary>Headings for each parameter. The prefix keeps a spreadsheet from taking the user's name for a formula.</summary>
    private TextBuffer ParameterColumns(params string[] prefixes)
    {
        foreach (string heading in parameters.SelectMany(parameter => prefixes.Select(prefix => prefix + parameter.Name)))
        {
            bool isPlain = heading.All(letter => char.IsLetterOrDigit(letter) || letter == '_');
            text.Text(","u8).Text(isPlain ? heading : $"\"{heading.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
        }

        return text;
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
