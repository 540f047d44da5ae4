using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Sparse;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>The states that a copy may leave for good, however slowly. While one is in use, the long run has not begun.</summary>
internal static class TransientSlots
{
    public static IEnumerable<int> Of(Plant plant)
    {
        foreach ((int c, Component component) in plant.Model.Components.Index())
        {
            (int From, int To)[] moves = [.. Moves(plant, c)];
            var graph = new RateMatrixBuilder();
            foreach ((int from, int to) in moves)
                graph.Add(from, to, 1);
            int[] classOf = new StrongComponents(graph.Build(component.StateCount)).Of;
            HashSet<int> left =
                [.. moves.Where(move => classOf[move.From] != classOf[move.To]).Select(move => classOf[move.From])];
            foreach (int state in Enumerable.Range(0, component.StateCount).Where(state => left.Contains(classOf[state])))
                yield return plant.Units[plant.UnitOf[c]].FirstSlot + state;
        }
    }

    private static IEnumerable<(int From, int To)> Moves(Plant plant, int c)
    {
        Component component = plant.Model.Components[c];
        IEnumerable<RateMatrix> matrices = plant.Chains[plant.Units[plant.UnitOf[c]].Chain].Terms
            .Where(term => !term.Rate.IsConstant || term.Rate.At(0) > 0).Select(term => term.Weights)
            .Concat(component.Events.Select(e => e.Moves));
        return matrices.SelectMany(matrix => Enumerable.Range(0, matrix.StateCount).SelectMany(
                from => matrix.Columns[matrix.RowStarts[from]..matrix.RowStarts[from + 1]], (from, to) => (from, to)))
            .Concat(component.WrittenTransitions.Where(written => written.Rate.ReadsPlant)
                .SelectMany(written => written.Branches, (written, to) => (written.From, to.State)))
            .Concat(component.Delays.SelectMany(delay => delay.Branches, (delay, branch) => (delay.From, branch.To)))
            .Concat(plant.Model.CommonCauses.SelectMany(cause => cause.Moves)
                .Where(move => move.ComponentIndex == c && move.Probability > 0).Select(move => (move.FromIndex, move.ToIndex)));
    }
}
