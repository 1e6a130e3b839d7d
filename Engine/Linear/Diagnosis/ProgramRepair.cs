using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The cheapest way to make a program feasible by loosening its bounds.</summary>
/// <remarks>Asking for moves that it does not hold throws <see cref="InvalidOperationException"/>.</remarks>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class ProgramRepair : IJsonObject
{
    private readonly LimitMove[]? moves;
    private readonly double cost;

    internal ProgramRepair(SolveStatus status, LimitMove[]? moves, double cost) =>
        (Status, this.moves, this.cost) = (status, moves, cost);

    /// <summary>
    /// <see cref="SolveStatus.Optimal"/> if no repair is cheaper, and <see cref="SolveStatus.Infeasible"/> if the
    /// limits that must not move conflict among themselves. Any other status is a stop.
    /// </summary>
    public SolveStatus Status { get; }

    /// <summary>Whether there is a repair: always if optimal, and sometimes after a stop.</summary>
    public bool HasSolution => moves is not null;

    /// <summary>The bounds to move, those of the constraints first. A feasible program needs none.</summary>
    public IReadOnlyList<LimitMove> Moves => moves ?? throw Missing();

    /// <summary>The sum of each move's distance times its weight.</summary>
    public double Cost => HasSolution ? cost : throw Missing();

    /// <summary>Makes the moves, in the program that was repaired or in a clone.</summary>
    /// <exception cref="ArgumentException">The program lacks a constraint or a variable that has to move.</exception>
    public void ApplyTo(LinearProgram program)
    {
        ArgumentNullException.ThrowIfNull(program);
        foreach (var limit in Moves.Select(move => move.Limit))
        {
            _ = limit.Constraint is { } row
                ? program.SlotOf(row, nameof(program))
                : program.SlotOf(limit.Variable!.Value, nameof(program));
        }

        foreach (var move in Moves)
            move.Limit.MoveTo(program, move.NewValue);
    }

    /// <summary>The moves, on a line each. A long list is cut short.</summary>
    public override string ToString() => moves is null ? $"No repair: {Status}" : string.Join('\n',
    [
        $"{ResultText.Count(moves.Length, "limit")} to move, at a cost of {ResultText.Of(cost)}",
        .. ProgramText.Some(moves.Select(move => move.ToString()), moves.Length, "limit"),
    ]);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(HasSolution), HasSolution), (nameof(Cost), HasSolution ? cost : null),
        (nameof(Moves), moves),
    ];

    private InvalidOperationException Missing() => new($"There is no repair: the status is {Status}.");
}
