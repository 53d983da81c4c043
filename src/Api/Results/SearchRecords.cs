namespace LapackPseudo.Results;

/// <summary>The results of <c>defectivity</c> and <c>stability</c> as plain data.</summary>
internal static class SearchRecords
{
    public const string LeftHalfPlane = "left-half-plane", UnitDisk = "unit-disk";

    public static ResultRecord ToRecord(this Defectivity defectivity)
    {
        ResultRecord record = defectivity.Sensitivity.ToRecord();
        return record with
        {
            Command = "defectivity",
            Witness = defectivity.Witness.ToRecord(record.Degree),
            Warnings = [.. record.Warnings, .. defectivity.Warnings],
        };
    }

    public static ResultRecord ToRecord(this Stability stability)
    {
        ResultRecord record = stability.Sensitivity.ToRecord();
        return record with
        {
            Command = "stability",
            Region = stability.Region == StableRegion.UnitDisk ? UnitDisk : LeftHalfPlane,
            Stability = new(stability.IsStable, stability.LowerBound, stability.UpperBound, stability.IsSetByInfinity),
            Witness = stability.Witness?.ToRecord(record.Degree),
            Warnings = [.. record.Warnings, .. stability.Warnings],
        };
    }

    private static WitnessRecord ToRecord(this Witness witness, int degree) =>
        new(witness.Epsilon, witness.Point, [.. Enumerable.Range(0, degree + 1).Select(witness.Perturbation)]);
}
