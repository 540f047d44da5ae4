using System.Diagnostics;
using MssPinn.Reliability.Design.Points;
using static System.FormattableString;

namespace MssPinn.Reliability.Design.Sweeps;

/// <summary>Solves every point of a grid, and gathers the points' notes.</summary>
internal sealed class SweepRun(Model model, SweepAxis[] axes, DesignOptions options)
{
    // With their errors, these take most of two gigabytes.
    private const long MostValues = 100_000_000;

    // Notes that quote a number differ at every point.
    private const int MostNotes = 20;

    private readonly Dictionary<string, (int Row, int Place, int Count)> notes = [];

    /// <exception cref="ModelException">The grid or an option is not valid.</exception>
    public Sweep Run(IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        double size = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (size > SweepAxis.MaxPoints)
            throw new ModelException(Invariant($"the grid has {size:N0} points; the limit is a million."));
        string[] names = [.. axes.Select(axis => axis.Name)];
        new Variables(model).Check(names);

        int count = (int)size, done = 0;
        string stage = Invariant($"solving {count:N0} points");
        var solver = new PointSolver(model, names, options, cancellation) { Observe = Gather };
        progress?.Report(new SolveProgress(stage, 0));
        DesignPoint[] rows = solver.Solve(count, ValuesOf, point =>
        {
            if (size * point.Values.Length > MostValues)
            {
                throw new ModelException(Invariant($"the result would hold {size * point.Values.Length:N0} numbers; ")
                    + $"the limit is 100 million. Ask for fewer points, or name the measures with {Mention.Measures}.");
            }
            progress?.Report(new SolveProgress(stage, ++done / size));
        });
        return new Sweep(model, axes, rows)
        {
            Method = solver.Method,
            Notes = Notes(rows).AsReadOnly(),
            ChainSolves = solver.ChainSolves,
            Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
        };
    }

    private double[] ValuesOf(int row)
    {
        double[] values = new double[axes.Length];
        for (int i = axes.Length - 1; i >= 0; row /= axes[i--].Values.Count)
            values[i] = axes[i].Values[row % axes[i].Values.Count];
        return values;
    }

    // Each note remembers its first row, so that their order does not depend on the threads.
    private void Gather(int row, ResultSet results)
    {
        lock (notes)
        {
            foreach ((int place, string note) in results.Notes.Distinct().Index())
            {
                (int Row, int Place, int Count) known = notes.GetValueOrDefault(note, (row, place, 0));
                notes[note] = row < known.Row ? (row, place, known.Count + 1) : known with { Count = known.Count + 1 };
            }
        }
    }

    private List<string> Notes(DesignPoint[] rows)
    {
        int solved = rows.Count(row => row.Failure is null);
        string Share(int count) => Invariant($"{count:N0} of the {rows.Length:N0} points");

        List<string> all = [];
        if (Array.Find(rows, row => row.Failure is not null) is DesignPoint first)
            all.Add($"{Share(rows.Length - solved)} failed. The first: {first.Failure}");
        if (rows.Count(row => row.Status == SolveStatus.NotConverged) is > 0 and int unconverged)
            all.Add($"{Share(unconverged)} did not converge.");
        all.AddRange(notes.OrderByDescending(note => note.Value.Count).ThenBy(note => note.Value).Take(MostNotes)
            .Select(note => note.Value.Count == solved ? note.Key : $"At {Share(note.Value.Count)}: {note.Key}"));
        if (notes.Count > MostNotes)
            all.Add(Invariant($"{notes.Count - MostNotes:N0} rarer notes are left out; a solve at one point gives its own."));
        return all;
    }
}
