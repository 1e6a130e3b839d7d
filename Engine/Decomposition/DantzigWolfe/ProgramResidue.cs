using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>Knows which of a program's coefficients are <see cref="Residue"/>, by slot.</summary>
internal sealed class ProgramResidue(LinearProgram program)
{
    private readonly Lazy<(double[] Rows, double[] Columns)> largest = new(() => Measure(program));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(int row, int column, double entry) => Residue.IsTiny(entry) && IsAmongLarger(row, column, entry);

    private bool IsAmongLarger(int row, int column, double entry) =>
        Residue.Is(entry, largest.Value.Rows[row], largest.Value.Columns[column]);

    private static (double[] Rows, double[] Columns) Measure(LinearProgram program)
    {
        var (rows, columns) = (new double[program.Rows.SlotCount], new double[program.Columns.SlotCount]);
        var costUnit = CostScale.Unit(program.Costs);
        foreach (var row in program.Rows.InOrder())
        {
            rows[row] = Math.Max(
                VectorKernels.MaxMagnitude(program.Matrix.Row(row).Values),
                Residue.SizeOfBounds(program.Rows.Lower(row), program.Rows.Upper(row)));
        }

        foreach (var column in program.Columns.InOrder())
        {
            columns[column] = Math.Max(
                VectorKernels.MaxMagnitude(program.Matrix.Column(column).Values),
                Math.Abs(program.Cost(column)) / costUnit);
        }

        return (rows, columns);
    }
}
