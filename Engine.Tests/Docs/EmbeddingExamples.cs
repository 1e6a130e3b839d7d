namespace Boxstep.Tests;

public class EmbeddingExamples
{
    [Fact]
    public void A_cancelled_solver_is_called_again()
    {
        var program = LpFile.Read(Samples.PathOf("workshop.lp"));

        var solver = new SimplexSolver(program, new() { TimeLimit = TimeSpan.FromMinutes(1) });
        var stopped = solver.Solve(new CancellationToken(canceled: true));   // Status is Canceled
        var result = solver.Solve();                                         // each solve has the whole limit

        Assert.Equal((SolveStatus.Canceled, SolveStatus.Optimal), (stopped.Status, result.Status));
        Certificates.Check(program, result);
    }
}
