namespace Boxstep.Tests;

public class FileFormatsExamples
{
    [Fact]
    public void A_model_is_converted_and_its_basis_saved()
    {
        using var folder = new ScratchFolder();
        var modelPath = folder.Write("workshop.lp", File.ReadAllText(Samples.PathOf("workshop.lp")));

        var source = new TextSource(modelPath) { OnWarning = Console.Error.WriteLine };
        var program = LpFile.Read(source);
        var solver = new SimplexSolver(program);
        solver.Solve();
        MpsFile.Write(program, Path.ChangeExtension(modelPath, ".mps.gz"));
        BasisFile.Write(solver, Path.ChangeExtension(modelPath, ".bas"));

        var later = new SimplexSolver(MpsFile.Read(folder.PathOf("workshop.mps.gz")));
        BasisFile.Read(folder.PathOf("workshop.bas"), later);
        var result = later.Solve();
        Assert.Equal((2200, 0), (Math.Round(result.Objective, 6), result.Statistics.Pivots));
    }
}
