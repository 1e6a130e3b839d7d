using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Which variables are basic and at which positions, where the others rest, and the factors of the basic columns B.
/// Any set of variables may be made basic: <see cref="Factorize"/> repairs it. The matrix hides the basic columns.
/// </summary>
internal sealed class Basis(WorkingProgram program, DeadlineWatch watch)
{
    public const byte CanRise = 1;
    public const byte CanFall = 2;

    // In place of a position: not basic, or made basic since the last factorisation. In place of a variable: none.
    private const int None = -1;
    private const int Waiting = -2;

    private readonly List<int> newcomers = [];
    private BasisStatus[] statuses = [];
    private byte[] mobility = [];
    private int[] positionOf = [];
    private int[] variableAt = [];
    private int rowCount;

    public BasisFactorization Factors { get; } = new(program.Matrix, watch);

    /// <summary>Whether <see cref="Factors"/> and the positions match the statuses and the matrix.</summary>
    public bool IsFactorized { get; private set; }

    public BasisStatus[] Statuses => statuses;

    /// <summary>The basic variable at each position.</summary>
    public int[] VariableAt => variableAt;

    /// <summary>For <see cref="CanMove"/>: the ways in which each nonbasic variable can leave its place.</summary>
    public byte[] Mobility => mobility;

    public ReadOnlySpan<int> Variables => variableAt.AsSpan(0, rowCount);

    /// <summary>Counts the changes so far to the set of basic variables.</summary>
    public long Exchanges { get; private set; }

    /// <summary>Whether edge weights from that count of <see cref="Exchanges"/> are too old to be of use.</summary>
    public bool HasChangedMuchSince(long exchanges) => Exchanges - exchanges > 10 + program.RowCount / 4;

    /// <summary>Whether a variable of that mobility can move the way that the direction's sign points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool CanMove(byte mobility, double direction) => (mobility >> Branchless.SignBit(direction) & 1) != 0;

    public bool IsBasic(int variable) => statuses[variable] == BasisStatus.Basic;

    public int PositionOf(int variable) => positionOf[variable];

    /// <summary>Follows the program's size. New variables rest at zero, and new positions are empty.</summary>
    public void Grow()
    {
        Growth.Ensure(ref statuses, program.VariableCount);
        Growth.Ensure(ref mobility, program.PaddedCount);
        Growth.Ensure(ref positionOf, program.VariableCount, None);
        Growth.Ensure(ref variableAt, program.RowCount);
        variableAt.AsSpan(rowCount, program.RowCount - rowCount).Fill(None);
        rowCount = program.RowCount;
    }

    /// <summary>Forgets all rows and variables, for a program that is numbered afresh.</summary>
    public void Clear()
    {
        Array.Clear(statuses);
        Array.Fill(positionOf, None);
        newcomers.Clear();
        (rowCount, IsFactorized) = (0, false);
    }

    /// <summary>Says that a basic column has changed.</summary>
    public void Invalidate() => IsFactorized = false;

    /// <summary>
    /// Sets any status. A variable cannot rest at a bound that it lacks, and then takes one that it has.
    /// </summary>
    public void SetStatus(int variable, BasisStatus status)
    {
        if (IsBasic(variable) != (status == BasisStatus.Basic))
        {
            IsFactorized = false;
            Exchanges++;
        }

        if (status == BasisStatus.Basic)
            Enlist(variable);

        Assign(variable, status);
    }

    /// <summary>The value of a nonbasic variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RestingValue(int variable) => statuses[variable] switch
    {
        BasisStatus.AtLower => program.Lower[variable],
        BasisStatus.AtUpper => program.Upper[variable],
        _ => 0,
    };

    /// <summary>The status at the bound nearer to a value.</summary>
    public BasisStatus NearestBound(int variable, double value) =>
        value - program.Lower[variable] <= program.Upper[variable] - value ? BasisStatus.AtLower : BasisStatus.AtUpper;

    /// <summary>Pivots, once the factors have solved for the entering column and the leaving position.</summary>
    public void Exchange(int position, int entering, BasisStatus leavingStatus, double pivot)
    {
        var leaving = variableAt[position];
        Assign(leaving, leavingStatus);
        positionOf[leaving] = None;
        Seat(entering, position);
        Factors.Replace(position, pivot);
        Exchanges++;
    }

    /// <summary>Takes positions and factors that were saved when the statuses were as they are now.</summary>
    public void Adopt(ReadOnlySpan<int> variables, BasisFactorization factors)
    {
        foreach (var variable in Variables)
            positionOf[variable] = None;
        newcomers.Clear();
        variables.CopyTo(variableAt);
        for (var position = 0; position < variables.Length; position++)
            positionOf[variables[position]] = position;
        Factors.CopyFrom(factors);
        IsFactorized = true;
    }

    /// <summary>Takes in a new last row, with its logical variable basic, and keeps the factors.</summary>
    /// <param name="row">The row.</param>
    /// <param name="scratch">A vector to work in.</param>
    public void AddRow(int row, IndexedVector scratch)
    {
        IsFactorized &= Factors.Room > 1;
        if (IsFactorized)
        {
            scratch.Clear();
            foreach (var (variable, value) in program.Matrix.Row(row))
            {
                if (IsBasic(variable))
                    scratch.Append(positionOf[variable], value);
            }

            Factors.AddRow(row, scratch, WorkingProgram.LogicalEntry);
        }

        Seat(program.LogicalOf[row], row);
    }

    /// <summary>
    /// Factorises B. Variables whose columns depend on the others go to the bound nearest their value, and logical
    /// variables make up the number.
    /// </summary>
    /// <returns>Whether the basis needed no such repair.</returns>
    /// <exception cref="OperationCanceledException">The deadline passed. Only the statuses stand.</exception>
    public bool Factorize(double[] values)
    {
        var candidates = IsFactorized ? rowCount : SeatNewcomers();
        var attempts = 0;
        for (; !TryFactorize(candidates); candidates = SeatNewcomers())
        {
            if (++attempts > 1)
                Factors.TryPivotMoreStrictly();
            Repair(candidates, values);
        }

        IsFactorized = true;
        return attempts == 0;
    }

    private bool TryFactorize(int candidates)
    {
        try
        {
            return Factors.TryFactorize(variableAt.AsSpan(0, candidates));
        }
        catch (OperationCanceledException)
        {
            IsFactorized = false;
            UnseatSurplus(candidates);
            throw;
        }
    }

    private void Repair(int candidates, double[] values)
    {
        for (var position = 0; position < candidates; position++)
        {
            var variable = variableAt[position];
            if (variable != None && !Factors.HasPivotAt(position))
                SetStatus(variable, NearestBound(variable, values[variable]));
        }

        UnseatSurplus(candidates);
        for (var row = 0; row < rowCount; row++)
        {
            if (!Factors.HasPivotInRow(row))
                SetStatus(program.LogicalOf[row], BasisStatus.Basic);
        }
    }

    /// <summary>Makes the variables beyond the last row wait for a position again.</summary>
    private void UnseatSurplus(int candidates)
    {
        foreach (var variable in variableAt.AsSpan(rowCount..candidates))
        {
            positionOf[variable] = None;
            Enlist(variable);
        }
    }

    /// <summary>
    /// Gives the positions of variables that left to those that came, and returns how many are in use.
    /// </summary>
    private int SeatNewcomers()
    {
        foreach (ref var variable in variableAt.AsSpan(0, rowCount))
        {
            if (variable == None || IsBasic(variable))
                continue;
            positionOf[variable] = None;
            variable = None;
        }

        var position = 0;
        foreach (var variable in newcomers)
        {
            positionOf[variable] = None;
            if (!IsBasic(variable))
                continue;
            while (position < rowCount && variableAt[position] != None)
                position++;
            Growth.Ensure(ref variableAt, position + 1);
            Seat(variable, position++);
        }

        newcomers.Clear();
        return Math.Max(position, rowCount);
    }

    private void Enlist(int variable)
    {
        if (positionOf[variable] != None)
            return;
        positionOf[variable] = Waiting;
        newcomers.Add(variable);
    }

    private void Seat(int variable, int position)
    {
        Assign(variable, BasisStatus.Basic);
        variableAt[position] = variable;
        positionOf[variable] = position;
    }

    private void Assign(int variable, BasisStatus status)
    {
        var (lower, upper) = (program.Lower[variable], program.Upper[variable]);
        var (hasLower, hasUpper) = (lower > double.NegativeInfinity, upper < double.PositiveInfinity);
        (statuses[variable], var ways) =
            status == BasisStatus.Basic ? (status, 0)
            : hasUpper && (status == BasisStatus.AtUpper || !hasLower) ? (BasisStatus.AtUpper, CanFall)
            : hasLower ? (BasisStatus.AtLower, CanRise)
            : (BasisStatus.Free, CanRise | CanFall);
        mobility[variable] = (byte)(lower < upper ? ways : 0);
        program.Matrix.SetHidden(variable, status == BasisStatus.Basic);
    }
}
