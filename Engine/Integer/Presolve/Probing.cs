namespace Boxstep;

/// <summary>
/// Sets a binary to 0 and to 1, and propagates (Savelsbergh, 1994). If one value is impossible it has the other. A
/// bound that follows from both holds always, and a column that both fix is a linear function of the binary.
/// </summary>
internal sealed class Probing
{
    /// <summary>The entries that probing may visit at first, for each entry of the matrix.</summary>
    private const long WorkPerEntry = 20;

    /// <summary>Each column that it removes earns so many more.</summary>
    private const long WorkPerSuccess = 20_000;

    private readonly Domain domain;
    private readonly double[] boundsIfZero;
    private readonly List<int> raisedIfZero = [];
    private readonly List<BoundChange> common = [];
    private readonly List<(int Column, int Binary, double IfZero, double IfOne)> functions = [];
    private readonly bool[] isReplaced;

    private Probing(IntegerProgram program)
    {
        (domain, isReplaced) = (new Domain(program), new bool[program.ColumnCount]);
        boundsIfZero = new double[2 * program.ColumnCount];
        Array.Fill(boundsIfZero, double.NegativeInfinity);
    }

    public static void Sweep(PresolveWorkspace workspace, CancellationToken token)
    {
        var program = workspace.Program;
        int[] binaries = [.. Enumerable.Range(0, program.ColumnCount).Where(program.IsBinary)
            .OrderByDescending(column => program.Matrix.Column(column).Length)];
        if (binaries.Length == 0)
            return;
        var probing = new Probing(program);
        var domain = probing.domain;
        domain.Propagate();
        var workLimit = domain.Rows.Work + 100_000 + WorkPerEntry * program.Matrix.EntryCount;
        foreach (var column in binaries)
        {
            token.ThrowIfCancellationRequested();
            var successes = domain.FixedIntegerCount + probing.functions.Count;
            if (domain.IsInfeasible || domain.Rows.Work > workLimit + WorkPerSuccess * successes)
                break;
            if (!domain.IsFixed(column) && !probing.isReplaced[column])
                probing.Probe(column);
        }

        workspace.IsInfeasible |= domain.IsInfeasible;
        if (!workspace.IsInfeasible)
            probing.ApplyTo(workspace);
    }

    private void Probe(int column)
    {
        var canBeZero = domain.Try(BoundChange.AtMost(column, 0));
        for (var position = domain.StartOf(1) + 1; canBeZero && position < domain.TrailLength; position++)
        {
            var (literal, value) = domain[position].Change;
            boundsIfZero[literal] = value;
            raisedIfZero.Add(literal);
        }

        domain.BacktrackTo(0);
        if (!canBeZero)
            common.Add(BoundChange.AtLeast(column, 1));
        else if (!domain.Try(BoundChange.AtLeast(column, 1)))
            common.Add(BoundChange.AtMost(column, 0));
        else
            Compare(column);
        domain.BacktrackTo(0);
        foreach (var change in common)
            domain.Tighten(change);
        domain.Propagate();
        foreach (var literal in raisedIfZero)
            boundsIfZero[literal] = double.NegativeInfinity;
        raisedIfZero.Clear();
        common.Clear();
    }

    private void Compare(int binary)
    {
        foreach (var literal in raisedIfZero)
        {
            var (column, bound) = (literal >> 1, Math.Min(boundsIfZero[literal], domain.Bounds[literal]));
            if (bound > domain.GlobalBounds[literal])
                common.Add(new(literal, bound));
            if (isReplaced[column] || !domain.IsFixed(column))
                continue;
            var lower = Math.Max(boundsIfZero[2 * column], domain.GlobalLower(column));
            var upper = Math.Min(-boundsIfZero[2 * column + 1], domain.GlobalUpper(column));
            if (lower != upper || lower == domain.Lower(column))
                continue;
            isReplaced[column] = true;
            functions.Add((column, binary, lower, domain.Lower(column)));
        }
    }

    /// <summary>Bounds on continuous columns are taken only if they fix them.</summary>
    private void ApplyTo(PresolveWorkspace workspace)
    {
        for (var column = 0; column < isReplaced.Length; column++)
        {
            if (domain.IsInteger(column) || domain.IsFixed(column))
                workspace.Narrow(column, domain.Lower(column), domain.Upper(column));
        }

        foreach (var (column, binary, ifZero, ifOne) in functions)
        {
            if (!domain.IsFixed(column) && !domain.IsFixed(binary) && workspace.HasColumn(binary))
                workspace.Substitute(column, new(1, [binary], [ifZero - ifOne], ifZero, ifZero));
        }
    }
}
