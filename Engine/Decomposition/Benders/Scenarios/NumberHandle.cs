namespace Boxstep;

/// <summary>What a number of a linear program stands for.</summary>
internal enum NumberKind
{
    Cost,
    ColumnLower,
    ColumnUpper,
    RowLower,
    RowUpper,
    Coefficient,
}

/// <summary>Names one number of a linear program. The handle that its kind does not need is the default.</summary>
internal readonly record struct NumberHandle(NumberKind Kind, Constraint Row, Variable Column)
{
    public bool HasRow => Kind >= NumberKind.RowLower;

    public bool HasColumn => Kind is not (NumberKind.RowLower or NumberKind.RowUpper);

    public double ValueIn(LinearProgram program) => Kind switch
    {
        NumberKind.Cost => program.GetCost(Column),
        NumberKind.ColumnLower => program.GetLower(Column),
        NumberKind.ColumnUpper => program.GetUpper(Column),
        NumberKind.RowLower => program.GetLower(Row),
        NumberKind.RowUpper => program.GetUpper(Row),
        _ => program.GetCoefficient(Row, Column),
    };

    public override string ToString() => Kind switch
    {
        NumberKind.Cost => $"the cost of '{Column}'",
        NumberKind.ColumnLower => $"the lower bound of '{Column}'",
        NumberKind.ColumnUpper => $"the upper bound of '{Column}'",
        NumberKind.RowLower => $"the lower bound of '{Row}'",
        NumberKind.RowUpper => $"the upper bound of '{Row}'",
        _ => $"the coefficient of '{Column}' in '{Row}'",
    };
}
