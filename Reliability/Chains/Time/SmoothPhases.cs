using MssPinn.Reliability.Expressions.Enclosures;
using static MssPinn.Reliability.Expressions.Enclosures.RateMesh;

namespace MssPinn.Reliability.Chains.Time;

/// <summary>Cuts a stretch between events and jumps into phases on which its varying rates are smooth.</summary>
internal static class SmoothPhases
{
    // A cell narrower than this share of the time since its phase began starts a new phase. Times within any cell then keep
    // twelve digits.
    private const double NarrowestShare = 1.0 / (1 << 13);

    // Roughness that persists to this share of a rough cell is taken to be a singularity at its start.
    private const double SingularShare = 1e-30;

    public static List<Phase> Resolve(Phase stretch)
    {
        WeightedRate[] rates = RatesOf(stretch);
        List<Cell> cells = RateMesh.Resolve(rates, stretch.Start, stretch.End);
        var phases = new List<Phase>();
        for (int first = 0, next; first < cells.Count; first = next)
        {
            // A kink gets a tiny phase to itself. A singularity at the start stays with the phase that leads away from it.
            Cell opening = cells[first];
            bool isKink = opening.IsRough && first > 0;
            next = first + 1;
            while (!isKink && next < cells.Count && Continues(cells[next], opening.Start))
                next++;
            if (opening.End == opening.Start)
                continue;
            Phase phase = Part(stretch, cells[first..next], isSingular: false);
            bool needsCloseUp = opening.IsRough && (first == 0 || opening.Hidden > Negligible);
            phases.Add(needsCloseUp ? WithCloseUp(phase, rates) : phase with { UnresolvedError = ErrorOf(opening.Hidden) });
        }
        return phases;

        static bool Continues(Cell cell, double start) =>
            !cell.IsRough && cell.End - cell.Start >= NarrowestShare * (cell.Start - start);
    }

    /// <summary>The phases of <see cref="RateMesh.Outline"/>, which like its cells must not change.</summary>
    public static List<Phase> Outline(Phase stretch)
    {
        List<Cell> cells = RateMesh.Outline(RatesOf(stretch), stretch.Start, stretch.End);
        bool isSingular =
            cells[0].IsRough && (stretch.Start == 0 || !double.IsFinite(stretch.Generator.ExitRateBound(stretch.Start)));
        var phases = new List<Phase>();
        for (int first = 0, next; first < cells.Count; first = next)
        {
            bool isKink = cells[first].IsRough && !(first == 0 && isSingular);
            next = first + 1;
            while (!isKink && next < cells.Count && !cells[next].IsRough)
                next++;
            if (cells[first].End > cells[first].Start)
                phases.Add(Part(stretch, cells[first..next], first == 0 && isSingular));
        }
        return phases;
    }

    private static WeightedRate[] RatesOf(Phase stretch) =>
        [.. stretch.Generator.Varying.Select(term => new WeightedRate(term.Rate, term.Weights.MaxRowSum))];

    private static Phase Part(Phase stretch, List<Cell> cells, bool isSingular) => new(
        cells[0].Start, stretch.Generator, cells[0].Start == stretch.Start ? stretch.Events : [],
        [.. cells.Select(cell => cell.End)], isSingular);

    /// <summary>Divides a phase's rough first cell in the time since its start, which has digits to spare.</summary>
    private static Phase WithCloseUp(Phase phase, WeightedRate[] rates)
    {
        double width = phase.LocalCellEnds[0];
        var instant = new Stretch(phase.Start, 0, SingularShare * width);
        bool isSingular =
            Array.Exists(rates, rate => instant.Enclose(rate.Formula) is not { IsSmooth: true, Range.IsFinite: true });
        Onset onset = isSingular ? Onset.After(rates, phase.Generator.Constant.MaxRowSum, phase.Start, width / 2) : default;
        List<Cell> cells = CloseUp(rates, new(phase.Start, onset.Length, width));
        return phase with
        {
            IsSingularAtStart = isSingular,
            QuietTime = onset.Length,
            LocalCellEnds = [.. cells.Select(cell => cell.End), .. phase.LocalCellEnds[1..]],
            UnresolvedError = ErrorOf(onset.Probability + cells.Sum(cell => cell.Hidden)),
        };
    }

    // The probability that moves is missing from one state and extra in another.
    private static double ErrorOf(double probability) => 2 * probability;
}
