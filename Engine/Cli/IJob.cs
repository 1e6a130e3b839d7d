namespace Boxstep.Cli;

/// <summary>A model of its own, made for one repeat, that is solved and then changed and solved again.</summary>
internal interface IJob
{
    /// <summary>Creates the solver and solves from scratch. Timed.</summary>
    void Solve();

    /// <summary>Describes that first solve. Not timed.</summary>
    Answer Describe();

    /// <summary>Edits the model. Timed. An <see cref="ArgumentException"/> is reported at the change's line.</summary>
    void Apply(Change change);

    /// <summary>Solves again after some changes. Timed.</summary>
    Resolve SolveAgain();
}

/// <summary>The outcome of one <c>solve</c> line in a script of changes.</summary>
internal readonly record struct Resolve(SolveStatus Status, double? Objective, long Pivots)
{
    public static Resolve Of(ModelResult result)
    {
        var answer = Answer.Of(result);
        return new Resolve(answer.Status, answer.Objective, answer.Pivots);
    }
}
