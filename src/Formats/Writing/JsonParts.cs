using System.Runtime.InteropServices;
using LapackPseudo.Results;

namespace LapackPseudo.Formats.Writing;

/// <summary>The JSON fields of the parts that several kinds of result share.</summary>
internal static class JsonParts
{
    public static void Write(this JsonText json, ProblemRecord problem)
    {
        json.Field("n").Integer(problem.Order);
        json.Field("degree").Integer(problem.Degree);
        json.Field("weights").Numbers(problem.Weights.ToArray());
        json.Field("structure").Strings(problem.Structure);
        if (problem.Parameters.Count > 0)
        {
            json.Field("parameters").BeginArray();
            foreach (ParameterRecord parameter in problem.Parameters)
            {
                json.BeginObject().Name("name").String(parameter.Name);
                json.Name("tolerance").Number(parameter.Tolerance);
                json.EndObject();
            }

            json.EndArray();
        }

        if (problem.Sources is not null)
        {
            json.Field("sources").Strings(problem.Sources);
        }

        if (problem.DroppedRows.Count > 0)
        {
            json.Field("droppedRows").BeginArray();
            foreach (int row in problem.DroppedRows)
            {
                json.Integer(row);
            }

            json.EndArray();
        }

        json.Field("lapack").String(problem.Lapack);
    }

    public static void Write(this JsonText json, EngineRecord? engine)
    {
        if (engine is not null)
        {
            json.Field("engine").String(engine.Name);
            json.Field("fallbackCount").Integer(engine.FallbackCount);
        }
    }

    public static void Write(this JsonText json, GridRecord grid)
    {
        json.Field("x").Numbers(grid.X.ToArray());
        json.Field("y").Numbers(grid.Y.ToArray());
        json.Field("levels").Numbers(grid.Levels.ToArray());
        json.Field("values").BeginArray();
        for (int row = 0; row < grid.Y.Count; row++)
        {
            json.Line().Numbers(grid.Values.Span.Slice(row * grid.X.Count, grid.X.Count));
        }

        json.EndArray();
    }

    public static void Write(this JsonText json, WitnessRecord? witness)
    {
        if (witness is null)
        {
            json.Field("witness").Null();
            return;
        }

        json.Field("witness").BeginObject().Name("epsilon").Number(witness.Epsilon);
        if (witness.Point is { } point)
        {
            json.Name("point").Point(point);
        }
        else
        {
            json.Name("point").Null();
        }

        if (witness.ParameterValues.Count > 0)
        {
            json.Name("parameterValues").Numbers([.. witness.ParameterValues]);
        }

        if (witness.Factors is { } factors)
        {
            json.Write(factors);
        }
        else if (witness.Perturbation.Count > 0)
        {
            json.Write(witness.Perturbation);
        }

        json.EndObject();
    }

    private static void Write(this JsonText json, IReadOnlyList<Complex[,]> matrices)
    {
        json.Name("perturbation").BeginArray();
        foreach (Complex[,] matrix in matrices)
        {
            json.BeginArray();
            for (int row = 0; row < matrix.GetLength(0); row++)
            {
                json.Line().Points(MemoryMarshal.CreateReadOnlySpan(ref matrix[row, 0], matrix.GetLength(1)));
            }

            json.EndArray();
        }

        json.EndArray();
    }

    private static void Write(this JsonText json, IReadOnlyList<FactorRecord> factors)
    {
        json.Name("factors").BeginArray();
        foreach (FactorRecord factor in factors)
        {
            json.Line().BeginObject();
            json.Columns("left", factor.Left);
            json.Columns("right", factor.Right);
            json.EndObject();
        }

        json.EndArray();
    }

    private static void Columns(this JsonText json, string name, IReadOnlyList<ReadOnlyMemory<Complex>> columns)
    {
        json.Name(name).BeginArray();
        foreach (ReadOnlyMemory<Complex> column in columns)
        {
            json.Line().Points(column.Span);
        }

        json.EndArray();
    }
}
