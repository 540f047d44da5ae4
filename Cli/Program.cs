using System.Runtime.InteropServices;
using MssPinn.Cli;
using MssPinn.Cli.Shell;

bool solves = args is ["solve", ..], rehearses = solves && Rehearsal.Suits(args);
if (rehearses)
    Rehearsal.Start();
using StartupProfile? profile = solves && !rehearses ? new StartupProfile() : null;
using var interruption = new CancellationTokenSource();

// The first Ctrl-C lets the work stop at a safe point. A second one is left to end the process at once.
using var handler = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
});

return (int)App.Run(args, Terminal.OfProcess(), interruption.Token);
