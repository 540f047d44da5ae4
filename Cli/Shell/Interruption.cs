using System.Runtime.InteropServices;

namespace MssPinn.Cli.Shell;

/// <summary>
/// Handles Ctrl-C. The first lets the work stop at a safe point, and ends the process if it reaches none in time, as when it
/// waits for a pipe or a driver. A second one is left to end the process at once.
/// </summary>
internal sealed class Interruption : IDisposable
{
    public const string Message = "Interrupted.";

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(700);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration handler;

    /// <param name="terminal">Where to say so.</param>
    /// <param name="hasWorkToSave">Whether the safe point is worth any wait, since training is saved there.</param>
    public Interruption(Terminal terminal, bool hasWorkToSave) =>
        handler = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !source.IsCancellationRequested;

            // Work may fill the thread pool, so a timer could be late. A background thread ends with the program.
            if (signal.Cancel && !hasWorkToSave)
                new Thread(() => EndProcessSoon(terminal)) { IsBackground = true }.Start();
            source.Cancel();
        });

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        handler.Dispose();
        source.Dispose();
    }

    private static void EndProcessSoon(Terminal terminal)
    {
        Thread.Sleep(Patience);
        terminal.Tell(Message);
        Environment.Exit((int)ExitCode.Interrupted);
    }
}
