using Boxstep;
using Boxstep.Cli;

var signals = new Signals();

// JSON in a pipe or a file is UTF-8, whatever the console's code page.
var output = Console.IsOutputRedirected
    ? new StreamWriter(new OutputStream(Console.OpenStandardOutput())) { AutoFlush = true }
    : Console.Out;
var error = Console.IsErrorRedirected
    ? new StreamWriter(new OutputStream(Console.OpenStandardError()), Console.Error.Encoding) { AutoFlush = true }
    : Console.Error;
var isInteractive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
var terminal = new Terminal(output, error, isInteractive) { Ending = signals.Ending };
var status = Shell.Run(args, terminal, signals.Stop);

// The handlers are never removed, since a signal is handled on another thread, perhaps after the run has ended.
GC.KeepAlive(signals);
return status;
