namespace LapackPseudo;

/// <summary>One matrix as a reader or a caller holds it, before it is checked and stored.</summary>
/// <param name="Name">What an error message calls it.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The number of columns.</param>
/// <param name="Values">All entries column by column, or those at <paramref name="Positions"/>.</param>
/// <param name="Positions">For a sparse matrix, where each value belongs, counted from 0. Values at one position add up.</param>
internal sealed record CoefficientData(
    string Name, int Rows, int Columns, ReadOnlyMemory<Complex> Values, ReadOnlyMemory<(int Row, int Column)>? Positions = null);
