using Boxstep.Cli;

// The first Ctrl+C stops the solve, which then reports what it has. The second ends the process.
var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};

// JSON in a pipe or a file is UTF-8, whatever the console's code page.
var output = Console.IsOutputRedirected
    ? new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true }
    : Console.Out;
var isInteractive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return Shell.Run(args, new Terminal(output, Console.Error, isInteractive), interrupt.Token);
