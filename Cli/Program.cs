using System.Runtime.InteropServices;
using MssPinn.Cli;
using MssPinn.Cli.Shell;

using StartupProfile? profile = args is ["solve", ..] ? new StartupProfile() : null;
using var interruption = new CancellationTokenSource();

// The first Ctrl-C lets the work stop at a safe point. A second one is left to end the process at once.
using var handler = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
});

return (int)App.Run(args, Terminal.OfProcess(), interruption.Token);
