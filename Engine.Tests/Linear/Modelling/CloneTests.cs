using System.Runtime.CompilerServices;

namespace Boxstep.Tests;

public class CloneTests
{
    [SeededProperty]
    public void Edits_of_a_clone_leave_the_original_alone(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Any(random);
        foreach (var x in program.Variables)
            program.SetInteger(x, random.Next(3) == 0);
        var (before, clone) = (Bytes(program), program.Clone());
        Assert.Equal(before, Bytes(clone));
        Assert.Equal(program.Variables, clone.Variables);
        Assert.Equal(program.Constraints, clone.Constraints);
        for (var edits = 0; edits < 30; edits++)
            RandomPrograms.Edit(random, clone, new SimplexSolver(clone));
        foreach (var x in clone.Variables)
            clone.SetInteger(x, true);
        Assert.Equal(before, Bytes(program));
    }

    [Fact]
    public void A_handle_that_is_added_later_serves_only_its_own_program()
    {
        var program = new LinearProgram();
        var shared = program.AddVariable(cost: 1, lower: 2);
        var clone = program.Clone();
        var (mine, yours) = (program.AddVariable(name: "mine"), clone.AddVariable());
        clone.SetLower(shared, 5);
        var (result, other) = (new SimplexSolver(program).Solve(), new SimplexSolver(clone).Solve());

        Assert.Equal((2, 5), (result.Value(shared), other.Value(shared)));
        Assert.Contains("'mine'", Assert.Throws<ArgumentException>(() => clone.SetCost(mine, 1)).Message);
        Assert.Contains("'mine'", Assert.Throws<ArgumentException>(() => other.Value(mine)).Message);
        Assert.False(program.Contains(yours));
        Assert.False(program.Contains(Enumerable.Range(0, 99).Select(_ => clone.AddVariable()).ToList()[^1]));
    }

    [Fact]
    public void A_clone_keeps_no_original_alive()
    {
        var (original, clone, x) = Make();
        GC.Collect();
        Assert.Equal((false, "x", 3), (original.IsAlive, x.ToString(), clone.GetCost(x)));

        [MethodImpl(MethodImplOptions.NoInlining)]
        static (WeakReference, LinearProgram, Variable) Make()
        {
            var program = new LinearProgram();
            var x = program.AddVariable(cost: 3, name: "x");
            return (new WeakReference(program), program.Clone(), x);
        }
    }

    private static byte[] Bytes(LinearProgram program)
    {
        var stream = new MemoryStream();
        SnapshotFile.Write(program, stream);
        return stream.ToArray();
    }
}
