using MssPinn.Cli;
using MssPinn.Cli.Shell;

using StartupProfile? profile = args is ["solve", ..] ? new StartupProfile() : null;
var terminal = Terminal.OfProcess();
bool hasCheckpoint = Array.Exists(args, word => word.StartsWith("--checkpoint", StringComparison.Ordinal));
using var interruption = new Interruption(terminal, hasCheckpoint);
return (int)App.Run(args, terminal, interruption.Token);
