using System.CommandLine;
using System.CommandLine.Invocation;
using MssPinn.Cli.Commands;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli;

/// <summary>The whole program, apart from the process that it runs in.</summary>
internal static class App
{
    // A model's name may start with '@', and no option is a bundle of letters.
    private static readonly ParserConfiguration Syntax = new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false };

    // Commands share their options, which the parser links to each command that is built.
    private static readonly Lock Building = new();

    public static ExitCode Run(string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        try
        {
            return Dispatch(arguments, terminal, cancellation);
        }
        catch (Exception error)
        {
            return Explain(error is AggregateException all ? all.Flatten().InnerExceptions[0] : error, terminal);
        }
    }

    private static RootCommand AllCommands() => new("Reliability of multi-state systems, by physics-informed networks.")
    {
        new SolveCommand(),
        new ExampleCommand(),
        new SweepCommand(),
        new OptimizeCommand(),
        new FitCommand(),
        new StudyCommand(),
        new EvaluateCommand(),
        new ReproduceCommand(),
        new CheckGradientsCommand(),
        new DevicesCommand(),
        new BenchCommand(),
    };

    private static ParseResult Parse(string[] arguments)
    {
        // A plain solve does without the other commands and the help, whose loading would be a tenth of its time.
        bool isPlainSolve =
            arguments is ["solve", ..] && !Array.Exists(arguments, word => word is "--help" or "-h" or "-?" or "/h" or "/?");
        lock (Building)
        {
            Command root = isPlainSolve ? new SolveCommand() : AllCommands();
            return root.Parse(arguments.Length == 0 ? ["--help"] : arguments, Syntax);
        }
    }

    private static ExitCode Dispatch(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        ParseResult parsed = Parse(arguments);
        if (parsed.Action is not (null or ParseErrorAction))
        {
            // Help, the version and shell completion.
            terminal.Print(Terminal.Text(text => parsed.Invoke(new InvocationConfiguration { Output = text, Error = text })));
            return ExitCode.Done;
        }

        SyntaxErrors.ThrowIfAny(parsed);
        using var invocation = new Invocation(parsed, terminal, cancellation) { Arguments = arguments };
        invocation.Validate();
        try
        {
            return ((CliCommand)parsed.CommandResult.Command).Run(invocation);
        }
        catch (OperationCanceledException) when (invocation.Get(Shared.Checkpoint) is string path && File.Exists(path))
        {
            terminal.Tell($"The training so far is in {path}. Run the same command to carry on.");
            throw;
        }
    }

    private static ExitCode Explain(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case OperationCanceledException:
                terminal.Tell(Interruption.Message);
                return ExitCode.Interrupted;
            case ModelException or UsageException or Engine.Gpu.DeviceException:
                terminal.Tell($"error: {(error is ModelException fault ? Flags.Resolve(fault.MarkedMessage) : error.Message)}");
                return ExitCode.BadInput;
            case OutOfMemoryException:
                long megabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
                terminal.Tell(FormattableString.Invariant($"error: this job needs more than the {megabytes:N0} MB of memory ")
                    + "that the runtime may use. Ask for fewer --measures or times, shorten the horizon or make the model "
                    + "smaller, or allow the process more memory.");
                return ExitCode.Failed;
            default:
                terminal.Tell($"error: a fault in msspinn, not in your input. Please report it with what follows.\n{error}");
                return ExitCode.Failed;
        }
    }
}
