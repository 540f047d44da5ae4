using System.Globalization;
using System.Text;
using MssPinn.Cli.Output;

namespace MssPinn.Cli.Shell;

/// <summary>Where results and messages go: the process's standard streams, or a test's.</summary>
/// <param name="output">Takes results.</param>
/// <param name="error">Takes messages and progress.</param>
/// <param name="width">The columns of the terminal that shows messages, or null if they go to a pipe or a file.</param>
internal sealed class Terminal(Stream output, Stream error, Func<int>? width = null)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly Lock gate = new();
    private int statusLength;

    public bool IsInteractive => width is not null;

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
            Console.OutputEncoding = Utf8;
        bool interactive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new Terminal(
            Console.OpenStandardOutput(), Console.OpenStandardError(), interactive ? () => Console.WindowWidth : null);
    }

    /// <summary>Turns a writer of text into a writer of bytes, the same on every platform and in every locale.</summary>
    public static Action<Stream> Text(Action<TextWriter> write) => stream =>
    {
        using var text = new InvariantWriter(stream) { NewLine = "\n" };
        write(text);
    };

    /// <summary>Writes a result. The runtime drops what is written to a closed pipe, so that is no error.</summary>
    public void Print(Action<Stream> write)
    {
        ShowStatus("");
        try
        {
            write(output);
            output.Flush();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"standard output cannot be written: {failure.Message}");
        }
    }

    /// <summary>Writes a message, of one line or more, to standard error.</summary>
    public void Tell(string message)
    {
        ShowStatus("");
        foreach (string line in message.ReplaceLineEndings("\n").Split('\n'))
            Send(PlainText.Printable(line) + "\n");
    }

    /// <summary>Replaces the line that a terminal shows below the messages. An empty one erases it.</summary>
    public void ShowStatus(string line)
    {
        lock (gate)
        {
            if (width is null || (line.Length == 0 && statusLength == 0))
                return;

            // A line that reaches the last column would wrap, and could not be overwritten.
            int columns = width();
            line = TextCells.Shorten(line, (columns > 0 ? columns : TextCells.Columns) - 1);
            int length = TextCells.Width(line);
            Send($"\r{line}{new string(' ', Math.Max(0, statusLength - length))}{(length == 0 ? "\r" : "")}");
            statusLength = length;
        }
    }

    private void Send(string text)
    {
        try
        {
            lock (gate)
                error.Write(Utf8.GetBytes(text));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to complain, and the result is still wanted.
        }
    }

    private sealed class InvariantWriter(Stream stream) : StreamWriter(stream, Utf8, 1 << 14, leaveOpen: true)
    {
        public override IFormatProvider FormatProvider => CultureInfo.InvariantCulture;
    }
}
