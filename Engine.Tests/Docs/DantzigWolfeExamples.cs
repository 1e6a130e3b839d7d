namespace Boxstep.Tests;

public class DantzigWolfeExamples
{
    [Fact]
    public void Two_plants_share_their_wood()
    {
        var lp = new LinearProgram(Sense.Maximize);
        var (northChairs, northTables) = (lp.AddVariable(cost: 45), lp.AddVariable(cost: 80));
        var (southChairs, southTables) = (lp.AddVariable(cost: 40), lp.AddVariable(cost: 90));
        lp.AddConstraint(10 * northChairs + 15 * northTables <= 450);
        lp.AddConstraint(8 * southChairs + 12 * southTables <= 360);
        var wood = lp.AddConstraint(5 * (northChairs + southChairs) + 20 * (northTables + southTables) <= 700);

        var solver = new DantzigWolfeSolver(lp, couplingRows: [wood]);
        var result = solver.Solve();          // 2 blocks; Objective 4425; Value(southTables) 20; Dual(wood) 2.4

        Assert.Equal(2, result.BlockCount);
        Assert.Equal([4425, 20, 2.4], [result.Objective, result.Value(southTables), result.Dual(wood)], Close);

        lp.SetUpper(wood, 900);
        var again = solver.Solve();           // Objective 4800; Dual(wood) 1

        Assert.Equal([4800.0, 1], [again.Objective, again.Dual(wood)], Close);
    }

    [Fact]
    public void A_dec_file_names_the_blocks()
    {
        var (modelPath, decPath) = (Samples.PathOf("plants.lp"), Samples.PathOf("plants.dec"));

        var lp = LpFile.Read(modelPath);
        var result = new DantzigWolfeSolver(lp, DecFile.Read(decPath, lp)).Solve();

        Assert.Equal(4425, result.Objective, 1e-6);
    }

    private static bool Close(double a, double b) => Math.Abs(a - b) < 1e-6;
}
