using System.Diagnostics;

namespace Boxstep.Tests;

/// <summary>The command as a process of its own, which a shell limits and signals.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public ProcessTests() =>
        folder.Write("in.lp", $"min\n {string.Join(" + ", Enumerable.Range(1, 999).Select(j => $"x{j}"))}\nend");

    public void Dispose() => folder.Dispose();

    [UnixTheory]
    [InlineData("--export", "out.mps", "old")]
    [InlineData("--solution", "out.json", "old")]
    [InlineData("--solution", "out.csv", "")]
    public void A_limit_on_the_size_of_files_is_an_error_that_keeps_the_old_file(string option, string name, string old)
    {
        var path = folder.Write(name, old);
        var run = Shell($"ulimit -f 1; boxstep lp in.lp {option} {name}");
        Assert.Equal(2, run.ExitStatus);
        Assert.Equal($"error: {option} {name}: the output exceeds the limit on a file's size\n", run.Error);
        Assert.Equal(["in.lp", name], folder.FileNames);
        Assert.Equal(old, File.ReadAllText(path));
    }

    [UnixFact]
    public void The_limit_may_also_stop_the_report_and_the_message() =>
        Assert.Equal(2, Shell("ulimit -f 0; boxstep lp in.lp >log 2>&1").ExitStatus);

    // The pipe holds the command until the signal is sent, and the repeats last until it is handled.
    [UnixFact]
    public void Sigterm_stops_a_run_which_then_writes_its_files_whole()
    {
        var run = Shell("""
            mkfifo pipe.lp; (boxstep lp pipe.lp --repeat 2000000000 --solution out.json) &
            exec 3>pipe.lp; kill -TERM $!; cat in.lp >&3; exec 3>&-; wait $!
            """);
        Assert.Equal("", run.Error);
        Assert.InRange(run.ExitStatus, 0, 1);
        Assert.Equal(["in.lp", "out.json", "pipe.lp"], folder.FileNames);
        Assert.EndsWith("}\n", File.ReadAllText(folder.PathOf("out.json")));
    }

    [UnixFact]
    public void A_named_pipe_gets_the_whole_output_and_stays_a_pipe()
    {
        var run = Shell("mkfifo out.csv; cat out.csv >copy & (boxstep lp in.lp --solution out.csv); wait; ls -l *.csv");
        Assert.Contains("\nprw", run.Output);
        Assert.Contains("variables,x999,0", File.ReadAllText(folder.PathOf("copy")));
    }

    // Only the superuser can give the file away; for another user, the mode alone is tested.
    [UnixFact]
    public void A_replaced_file_keeps_its_mode_owner_and_group()
    {
        folder.Write("out.json", "old");
        var run = Shell("""
            show() { ls -ln out.json | awk '{ print $1, $3, $4 }'; }
            [ "$(uname)" = Linux ] && chown 1234:5678 out.json; chmod 660 out.json
            show; (boxstep lp in.lp --solution out.json >/dev/null); show
            """);
        var lines = run.Output.Split('\n');
        Assert.StartsWith("-rw-rw----", lines[0]);
        Assert.Equal(lines[0], lines[1]);
        Assert.Contains("boxstep-solution", File.ReadAllText(folder.PathOf("out.json")));
    }

    private CommandRun Shell(string script)
    {
        var start = new ProcessStartInfo("sh", ["-c", $"boxstep() {{ exec dotnet \"$COMMAND\" \"$@\"; }}; {script}"])
        {
            WorkingDirectory = folder.PathOf(""),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["COMMAND"] = typeof(Cli.Shell).Assembly.Location;

        // The runtime would otherwise map its code through a file, and not start under a small limit.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        using var process = Process.Start(start);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return new(process.ExitCode, output.Result, error.Result);
    }
}
