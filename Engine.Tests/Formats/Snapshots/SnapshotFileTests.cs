namespace Boxstep.Tests;

public class SnapshotFileTests
{
    private const string OddName = "a \"name\"\n\0 \uD800 ü";

    private static byte[] Stored =>
        File.ReadAllBytes(Repository.PathOf("Engine.Tests/Formats/Snapshots/version1.snapshot"));

    [Fact]
    public void The_stored_snapshots_of_version_1_open()
    {
        var stream = new MemoryStream(Stored);
        var solver = new SimplexSolver(SnapshotFile.ReadProgram(stream));
        solver.RestoreState(SnapshotFile.ReadSimplexState(stream));
        var (program, result) = (solver.Program, solver.Solve());

        Assert.Equal(Example().ToString(), program.ToString());
        Assert.Equal(Bytes(Example()), Bytes(program));
        Assert.Equal(3, Assert.Single(program.Conditions.Sets).Variables.Count);
        Assert.True(program.TryGetVariable(OddName, out var odd));
        Assert.Equal((0.1 + 0.2, 1e25), (program.GetCost(odd), program.GetUpper(odd)));
        Assert.Equal((SolveStatus.Optimal, 0), (result.Status, result.Statistics.Pivots));

        var driver = BoxstepStateTests.Example();
        var state = SnapshotFile.ReadDriverState(stream, BoxstepStateTests.Decode);
        driver.RestoreState(state);
        var resumed = driver.Minimize();
        Assert.Equal((SolveStatus.Optimal, 2, true), (resumed.Status, state.Point.Count, state.CutCount > 1));
        Assert.Equal(BoxstepStateTests.Example().Minimize().Value, resumed.Value, 1e-5);
    }

    [Fact]
    public void Any_cut_and_any_changed_byte_is_refused()
    {
        var bytes = Bytes(Example());
        for (var at = 0; at < bytes.Length; at++)
        {
            Assert.Contains(at == 0 ? "at its end" : "cut short", Refusal(bytes[..at]));
            byte[] changed = [.. bytes];
            changed[at] ^= (byte)(1 << at % 8);
            Assert.Matches("no Boxstep snapshot|version|cut short|damaged", Refusal(changed));
        }
    }

    [Fact]
    public void Another_kind_a_later_version_and_a_text_file_are_named()
    {
        var (later, state) = (Bytes(Example()), new MemoryStream());
        later[9] = 2;
        SnapshotFile.Write(new SimplexSolver(Example()).SaveState(), state);
        Assert.Contains("has version 2", Refusal(later));
        Assert.Contains("holds a state of the simplex, not a program", Refusal(state.ToArray()));
        Assert.Contains("no Boxstep snapshot", Refusal(File.ReadAllBytes(Samples.PathOf("workshop.lp"))));
    }

    [SeededProperty(MaxTest = 3000)]
    public void Nonsense_under_a_right_checksum_gives_a_format_error_or_something_that_works(Seed seed)
    {
        var (random, stored) = (seed.NewRandom(), new MemoryStream(Stored));
        var contents = new List<byte[]>();
        while (stored.Position < stored.Length)
        {
            var start = (int)stored.Position;
            stored.Position += 19 + BitConverter.ToInt32(Stored, start + 11);
            contents.Add(Stored[start..((int)stored.Position - 4)]);
        }

        var kind = random.Next(contents.Count);
        var bytes = contents[kind];
        for (var changes = random.Next(1, 4); changes > 0; changes--)
            bytes[random.Next(15, bytes.Length)] = (byte)(random.Next(2) == 0 ? random.Next(6) : random.Next(256));
        var crc = ~bytes.Aggregate(uint.MaxValue, System.Numerics.BitOperations.Crc32C);
        var stream = new MemoryStream([.. bytes, .. BitConverter.GetBytes(crc)]);

        var fault = Record.Exception(() => Use(kind, stream));
        Assert.True(fault is null or InputFormatException, $"{fault}");
        Assert.DoesNotContain("checksum", fault?.Message ?? "");
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("plan.snapshot", "old");
        Assert.Throws<IOException>(() => SnapshotFile.Replace(path, file =>
        {
            SnapshotFile.Write(Example(), file);
            throw new IOException();
        }));
        Assert.Equal(("old", "plan.snapshot"), (File.ReadAllText(path), Assert.Single(folder.FileNames)));
    }

    internal static LinearProgram Example()
    {
        var program = new LinearProgram(Sense.Maximize) { Name = "example", ObjectiveConstant = -7 };
        var (gone, chairs) = (program.AddVariable(), program.AddInteger(cost: 45, upper: 80, name: "chairs"));
        var (tables, odd) = (program.AddVariable(80), program.AddVariable(0.1 + 0.2, -1 / 0.0, 1e25, OddName));
        var first = program.AddConstraint(gone + chairs >= 1);
        program.AddConstraint(20 * tables + gone + 5 * chairs <= 400, "wood");
        program.AddConstraint((10 * chairs + 15 * tables).Between(1, 450));
        program.AddConstraint(odd == 1.0 / 3, "");
        program.Conditions.SetSemiContinuous(tables, 2);
        program.Conditions.AddIndicator(program.AddBinary(name: "rush"), true, chairs >= 30);
        program.Conditions.AddSos2(chairs, gone, tables, odd);
        program.Remove(gone);
        program.Remove(first);
        return program;
    }

    private static void Use(int kind, Stream stream)
    {
        if (kind == 2)
        {
            Assert.NotNull(SnapshotFile.ReadDriverState(stream, bytes => bytes).Point);
            return;
        }

        var solver = new SimplexSolver(kind == 0 ? SnapshotFile.ReadProgram(stream) : Example());
        if (kind == 1)
            solver.RestoreState(SnapshotFile.ReadSimplexState(stream));
        solver.Solve();
    }

    private static byte[] Bytes(LinearProgram program)
    {
        var stream = new MemoryStream();
        SnapshotFile.Write(program, stream);
        return stream.ToArray();
    }

    private static string Refusal(byte[] bytes) =>
        Assert.Throws<InputFormatException>(() => SnapshotFile.ReadProgram(new MemoryStream(bytes))).Message;
}
