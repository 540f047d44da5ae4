using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using MssPinn.Reliability;

namespace MssPinn.Cli.Shell;

/// <summary>One run of one command: what it was given, and where its results and messages go.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, CancellationToken cancellation) : IDisposable
{
    /// <summary>The command line, as it was given.</summary>
    public required IReadOnlyList<string> Arguments { get; init; }

    /// <summary>Set by Ctrl-C. Let the <see cref="OperationCanceledException"/> out of the command.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>Null unless messages go to a terminal. The bar gives way to messages and results by itself.</summary>
    public IProgress<SolveProgress>? Progress { get; } =
        terminal.IsInteractive ? new ProgressBar(terminal, TimeSpan.FromMilliseconds(250)) : null;

    /// <summary>What --method names, if it is given.</summary>
    public SolveMethod? Method => Get(Shared.Method) is string name ? MethodTraits.Named(name)!.Method : null;

    /// <summary>"table", "csv" or "json".</summary>
    public string Format => Get(Shared.Format) ?? Path.GetExtension(Get(Shared.Output))?.ToUpperInvariant() switch
    {
        ".JSON" => "json",
        ".CSV" => "csv",
        _ => "table",
    };

    public bool Has(Option option) => Find(option) is not null;

    /// <summary>The option's value, or null if it is not given or the command does not have it.</summary>
    public T? Get<T>(ValueOption<T> option) => Find(option) is OptionResult given ? option.Convert(Texts(given)) : default;

    /// <summary>The argument's text; empty if it is optional and not given.</summary>
    public string Get(Argument argument) => parsed.GetResult(argument)?.Tokens is [Token token, ..] ? token.Value : "";

    /// <summary>Each use of some options, with its text, in the order of the command line.</summary>
    public IEnumerable<(string Option, string Text)> InOrder(params Option[] options) => parsed.Tokens.Zip(parsed.Tokens.Skip(1))
        .Where(pair => pair.First.Type == TokenType.Option && Array.Exists(options, option => option.Name == pair.First.Value))
        .Select(pair => (pair.First.Value, pair.Second.Value));

    /// <summary>Refuses an option if it is given. The reason follows its name: "applies to monte-carlo alone".</summary>
    public void Refuse(Option option, string reason)
    {
        if (Has(option))
            throw new UsageException($"{option.Name} {reason}.");
    }

    public void Warn(string message) => terminal.Tell($"warning: {message}");

    public void Tell(string message) => terminal.Tell(message);

    /// <summary>The times that --at or --points ask for, or else a default number of them.</summary>
    public double[] Times(double horizon, bool isTimeless) =>
        Get(Shared.At) ?? TimeGrid.Even(horizon, Get(Shared.Points) ?? (isTimeless ? 1 : TimeGrid.DefaultPoints));

    /// <summary>Writes the result in the format asked for, to --output or standard output.</summary>
    /// <param name="table">Writes it for people.</param>
    /// <param name="csv">Writes its rows.</param>
    /// <param name="json">Writes the properties of its one object.</param>
    public void Emit(Action<TextWriter> table, Action<CsvWriter> csv, Action<Utf8JsonWriter> json) =>
        EmitDocument(table, text => csv(new CsvWriter(text)), stream => Json.WriteObject(stream, json));

    /// <summary>The same, where the library writes the whole CSV or JSON document.</summary>
    public void EmitDocument(Action<TextWriter> table, Action<TextWriter> csv, Action<Stream> json) => Emit(Format switch
    {
        "json" => json,
        "csv" => Terminal.Text(csv),
        _ => Terminal.Text(table),
    });

    public void Emit(Action<Stream> write)
    {
        if (Get(Shared.Output) is string path && !OutputFiles.IsStandardOutput(path))
            AtomicFile.Write(path, write);
        else
            terminal.Print(write);
    }

    /// <summary>Checks every option, so that a mistake in one that is read late does not waste a long run.</summary>
    public void Validate()
    {
        foreach (SymbolResult given in parsed.CommandResult.Children)
        {
            if (given is OptionResult { Option: ValueOption option })
                option.Validate(Texts(given));
        }
        if (Has(Shared.At))
            Refuse(Shared.Points, "and --at both say when to report; give one of them");
        OutputFiles.Check(parsed.CommandResult);
    }

    /// <summary>Refuses outputs that would overwrite a file which the command line does not name.</summary>
    public void Protect(string input) => OutputFiles.Check(parsed.CommandResult, input);

    public void Dispose() => terminal.ShowStatus("");

    private static string[] Texts(SymbolResult given)
    {
        string[] texts = new string[given.Tokens.Count];
        for (int i = 0; i < texts.Length; i++)
            texts[i] = given.Tokens[i].Value;
        return texts;
    }

    private OptionResult? Find(Option option)
    {
        foreach (SymbolResult child in parsed.CommandResult.Children)
        {
            if (child is OptionResult { Implicit: false } given && given.Option.Name == option.Name)
                return given;
        }
        return null;
    }
}
