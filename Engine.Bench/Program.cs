using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

if (args is ["paper", ..])
{
    Boxstep.Bench.PaperReport.Run(args.Length > 1 ? args[1] : "paper.svg");
    return;
}

var job = Job.ShortRun.WithIterationTime(TimeInterval.FromMilliseconds(150)).WithIterationCount(5)
    .WithToolchain(InProcessEmitToolchain.Instance);
var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default);
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
