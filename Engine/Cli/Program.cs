using System.CommandLine;

return new RootCommand("Solves linear and structured optimisation problems, and proves its answers.").Parse(args).Invoke();
