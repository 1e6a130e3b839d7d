namespace Boxstep;

/// <summary>
/// How a linear program falls apart without its coupling rows. The blocks are the connected parts of what is left;
/// a variable that stands in coupling rows only is <i>loose</i>. Rows and columns go by their slots in the program.
/// </summary>
internal sealed class BlockStructure
{
    private const int None = -1;

    private readonly bool[] isCoupling;
    private readonly int[] blockOfRow;
    private readonly int[] blockOfColumn;
    private readonly int[] rowPositions;
    private readonly int[] columnPositions;

    /// <exception cref="ArgumentException">A row is not of the program.</exception>
    public BlockStructure(LinearProgram program, IEnumerable<Constraint> couplingRows)
        : this(program, Mark(program, couplingRows), isNew: _ => false)
    {
    }

    private BlockStructure(LinearProgram program, bool[] isCoupling, Predicate<int> isNew)
    {
        (Program, this.isCoupling) = (program, isCoupling);
        (ColumnVersion, Residue) = (program.Columns.Version, new ProgramResidue(program));
        Roster = program.Roster;
        Rows = [.. program.Rows.InOrder()];
        Columns = [.. program.Columns.InOrder()];

        var parts = new ConnectedRows(program);
        foreach (var row in Rows.Where(row => !isCoupling[row] && !isNew(row)))
            parts.Add(row);
        foreach (var row in Rows.Where(row => isNew(row)))
        {
            isCoupling[row] = parts.WouldJoinTwo(row);
            if (!isCoupling[row])
                parts.Add(row);
        }

        (blockOfRow, blockOfColumn, BlockCount) = parts.Number(Rows, Columns);
        (rowPositions, columnPositions) = (new int[blockOfRow.Length], new int[blockOfColumn.Length]);
        (CouplingRows, BlockRows) = Group(Rows, blockOfRow, rowPositions);
        (LooseColumns, BlockColumns) = Group(Columns, blockOfColumn, columnPositions);
    }

    public LinearProgram Program { get; }

    public Roster Roster { get; }

    public ProgramResidue Residue { get; }

    public int[] Rows { get; }

    public int[] Columns { get; }

    /// <summary>The row that each coordinate of y prices.</summary>
    public int[] CouplingRows { get; }

    public int[] LooseColumns { get; }

    public int BlockCount { get; }

    public int[][] BlockRows { get; }

    public int[][] BlockColumns { get; }

    /// <summary>That of the program's columns when the structure was found.</summary>
    public long ColumnVersion { get; }

    /// <summary>Whether it was there when the structure was found. Its slot may have passed to another since.</summary>
    public bool Knows(Constraint row) => Roster.Find(row) >= 0;

    /// <inheritdoc cref="Knows(Constraint)"/>
    public bool Knows(Variable column) => Roster.Find(column) >= 0;

    /// <summary>Whether the edits of these slots changed only costs and bounds.</summary>
    public bool Survives(List<int> rows, List<int> columns) =>
        rows.TrueForAll(row => Program.Rows.IsHeld(row) && Knows(Program.ConstraintAt(row))) &&
        columns.TrueForAll(column => Program.Columns.IsHeld(column) && Knows(Program.VariableAt(column)) &&
            !Program.WasRewrittenSince(column, ColumnVersion));

    /// <summary>Negative for a coupling row, or a free slot.</summary>
    public int BlockOfRow(int row) => blockOfRow[row];

    /// <summary>Negative for a loose column, or a free slot.</summary>
    public int BlockOfColumn(int column) => blockOfColumn[column];

    /// <summary>The row's place in its block, or among the coupling rows.</summary>
    public int PositionOfRow(int row) => rowPositions[row];

    /// <summary>The column's place in its block, or among the loose columns.</summary>
    public int PositionOfColumn(int column) => columnPositions[column];

    /// <summary>A block's entries in its own rows, or in the coupling rows, by position. Residue is left out.</summary>
    public PackedColumns Entries(int block, bool inCouplingRows)
    {
        var columns = BlockColumns[block];
        var starts = new int[columns.Length + 1];
        for (var j = 0; j < columns.Length; j++)
        {
            starts[j + 1] = starts[j];
            foreach (var row in Program.Matrix.Column(columns[j]).Indices)
                starts[j + 1] += Branchless.Count(isCoupling[row] == inCouplingRows);
        }

        var (rows, coefficients, next) = (new int[starts[^1]], new double[starts[^1]], 0);
        for (var j = 0; j < columns.Length; starts[++j] = next)
        {
            foreach (var (row, coefficient) in Program.Matrix.Column(columns[j]))
            {
                if (isCoupling[row] == inCouplingRows && !Residue.Is(row, columns[j], coefficient))
                    (rows[next], coefficients[next++]) = (rowPositions[row], coefficient);
            }
        }
        Array.Resize(ref rows, next);
        return new PackedColumns(starts, rows, coefficients);
    }

    /// <summary>The structure of the program as it is now. A new row couples if it spans several blocks.</summary>
    public BlockStructure AfterEdits()
    {
        bool IsNew(int row) => !Knows(Program.ConstraintAt(row));
        var stillCoupling = new bool[Program.Rows.SlotCount];
        foreach (var row in CouplingRows)
            stillCoupling[row] = !IsNew(row);
        return new BlockStructure(Program, stillCoupling, IsNew);
    }

    private static bool[] Mark(LinearProgram program, IEnumerable<Constraint> couplingRows)
    {
        var isCoupling = new bool[program.Rows.SlotCount];
        foreach (var row in couplingRows)
            isCoupling[program.SlotOf(row, nameof(couplingRows))] = true;
        return isCoupling;
    }

    private (int[] InNoBlock, int[][] ByBlock) Group(int[] slots, int[] blockOf, int[] positions)
    {
        var counts = new int[BlockCount + 1];
        foreach (var slot in slots)
            positions[slot] = counts[blockOf[slot] - None]++;
        var groups = Array.ConvertAll(counts, count => new int[count]);
        foreach (var slot in slots)
            groups[blockOf[slot] - None][positions[slot]] = slot;
        return (groups[0], groups[1..]);
    }

    /// <summary>Disjoint sets of rows, joined where they share a column.</summary>
    private sealed class ConnectedRows(LinearProgram program)
    {
        private readonly int[] parents = Unset(program.Rows.SlotCount);
        private readonly int[] firstRowOf = Unset(program.Columns.SlotCount);

        public void Add(int row)
        {
            var root = parents[row] = row;
            foreach (var column in program.Matrix.Row(row).Indices)
            {
                if (firstRowOf[column] == None)
                    firstRowOf[column] = row;
                else
                    root = parents[root] = Root(firstRowOf[column]);
            }
        }

        public bool WouldJoinTwo(int row)
        {
            var met = None;
            foreach (var column in program.Matrix.Row(row).Indices)
            {
                if (firstRowOf[column] == None)
                    continue;
                if (met != None && met != Root(firstRowOf[column]))
                    return true;
                met = Root(firstRowOf[column]);
            }
            return false;
        }

        /// <summary>Numbers the sets in the order of their first rows.</summary>
        public (int[] OfRow, int[] OfColumn, int Count) Number(int[] rows, int[] columns)
        {
            var (ofRow, ofColumn, count) = (Unset(parents.Length), Unset(firstRowOf.Length), 0);
            foreach (var row in rows.Where(row => parents[row] != None))
            {
                ref var number = ref ofRow[Root(row)];
                ofRow[row] = number = number == None ? count++ : number;
            }
            foreach (var column in columns)
                ofColumn[column] = firstRowOf[column] == None ? None : ofRow[firstRowOf[column]];
            return (ofRow, ofColumn, count);
        }

        private int Root(int row)
        {
            while (parents[row] != row)
                row = parents[row] = parents[parents[row]];
            return row;
        }

        private static int[] Unset(int length)
        {
            var slots = new int[length];
            Array.Fill(slots, None);
            return slots;
        }
    }
}
