using System.Diagnostics;
using System.Text;
using MssPinn.Reliability;

namespace MssPinn.Cli.Shell;

/// <summary>Draws progress on a terminal's last line, once the work has lasted long enough for anyone to wonder.</summary>
internal sealed class ProgressBar(Terminal terminal, TimeSpan delay) : IProgress<SolveProgress>
{
    private const int Cells = 16;
    private const int MostLosses = 4;

    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private TimeSpan nextFrame = delay;

    public void Report(SolveProgress value)
    {
        lock (gate)
        {
            TimeSpan now = Stopwatch.GetElapsedTime(started);
            if (now < nextFrame)
                return;
            nextFrame = now + Frame;
            terminal.ShowStatus(Line(value));
        }
    }

    private static string Line(SolveProgress progress)
    {
        double done = progress.Fraction > 0 ? Math.Min(progress.Fraction, 1) : 0;
        int filled = (int)(done * Cells);
        var line = new StringBuilder("[").Append('#', filled).Append('.', Cells - filled).Append("] ");
        line.Append(FormattableString.Invariant($"{(int)(100 * done),3}% {progress.Stage}"));
        if (progress.Losses.Count > 0)
            line.Append("  loss");
        foreach (double loss in progress.Losses.Take(MostLosses))
            line.Append(' ').Append(Digits.Scientific(loss, 2));
        return line.Append(progress.Losses.Count > MostLosses ? " ..." : "").ToString();
    }
}
