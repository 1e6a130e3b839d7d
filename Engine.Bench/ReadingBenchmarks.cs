using BenchmarkDotNet.Attributes;

namespace Boxstep.Bench;

/// <summary>
/// Reading a linear program at n and 10n columns, to show that the time is linear in the file's size.
/// </summary>
public class ReadingBenchmarks
{
    private byte[] mps = [];
    private byte[] lp = [];
    private byte[] lpInLongLines = [];

    [Params(10_000, 100_000)]
    public int Columns { get; set; }

    [GlobalSetup]
    public void WriteFiles()
    {
        var random = new Random(1);
        var program = new LinearProgram();
        Constraint[] rows = [.. Enumerable.Range(0, Columns / 4).Select(_ => program.AddConstraint(1, 1))];
        for (var j = 0; j < Columns; j++)
            program.AddVariable(random.Next(100), 0, 10, random.GetItems(rows, 5), [1, -1, 2.5, 0.125, 37]);

        mps = Bytes(output => MpsFile.Write(program, output), text => text);
        lp = Bytes(output => LpFile.Write(program, output), text => text);
        lpInLongLines = Bytes(output => LpFile.Write(program, output), text => text.Replace("\n ", " "));
    }

    [Benchmark]
    public LinearProgram Mps() => MpsFile.Read(new TextSource(new MemoryStream(mps), "mps"));

    [Benchmark]
    public LinearProgram Lp() => LpFile.Read(new TextSource(new MemoryStream(lp), "lp"));

    [Benchmark]
    public LinearProgram LpWithOneLineForEachSection() =>
        LpFile.Read(new TextSource(new MemoryStream(lpInLongLines), "lp"));

    private static byte[] Bytes(Action<TextWriter> write, Func<string, string> reshape)
    {
        using var output = new StringWriter { NewLine = "\n" };
        write(output);
        return System.Text.Encoding.UTF8.GetBytes(reshape(output.ToString()));
    }
}
