using Boxstep.Cli;

// The first Ctrl+C stops the solve, which then reports what it has. The second ends the process.
using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};
return Shell.Run(args, new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected), interrupt.Token);
