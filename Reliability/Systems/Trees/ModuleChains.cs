using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Trees;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Trees;

/// <summary>
/// Gives each dynamic module of a fault tree its own chain, or finds out quickly that one of them is too large.
/// </summary>
internal static class ModuleChains
{
    // Exploring takes a pass over the elements for each transition, and as long again as so many more would take.
    private const int Overhead = 20;

    // What each state of the limit allows of that work. Far more states are explored than are left after lumping.
    private const double WorkPerState = 1_000;

    // A module of this size costs no more than a few basic events do, however many there are.
    private const int FreeStates = 200, FreeTransitions = 1_000;

    /// <summary>The state of a component that stands for an output, once that has failed.</summary>
    private const int Down = 1;

    /// <param name="modules">The tree.</param>
    /// <param name="maxStates">The most states for all modules together, besides a few for each.</param>
    /// <param name="obstacle">Where it gives null, the reason, as the end of a sentence.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static List<ComponentGroup>? TryBuild(
        TreeModules modules, int maxStates, out string? obstacle, CancellationToken cancellation)
    {
        var groups = new List<ComponentGroup>();
        double work = WorkPerState * maxStates;
        int states = maxStates;
        foreach ((int[] elements, int[] components) in modules.Dynamic)
        {
            var space = new ModuleSpace(new(modules, elements, components, forgets: true));
            string name = space.Layout.Tree[space.Layout.Outputs[0]].Name;
            obstacle = $"the dynamic module of {Names.Quote(name)} has too many states";
            double cost = space.Layout.Tree.Count + Overhead;
            var explorer = new ModuleExplorer(space, cancellation) { MaxTransitions = FreeTransitions + (long)(work / cost) };
            if (!explorer.Run())
                return null;
            work -= cost * Math.Max(0, explorer.TransitionCount - FreeTransitions);
            groups.Add(explorer.ToGroup(name, components));
            if ((states -= Math.Max(0, groups[^1].Chain.StateCount - FreeStates)) < 0)
                return null;
        }
        obstacle = null;
        return groups;
    }

    // Static, so that the group does not keep the explorer's memory alive.
    private static Func<int, int, double[]> ReaderOf(int[] components, bool[][] failures) => (component, state) =>
    {
        int output = Array.BinarySearch(components, component);
        return Array.ConvertAll(failures, hasFailed => hasFailed[output] == (state == Down) ? 1.0 : 0);
    };

    private sealed class ModuleExplorer(ModuleSpace space, CancellationToken cancellation)
        : Explorer(space, new StateTable(space.Variables), cancellation)
    {
        private readonly ModuleSpace space = space;
        private readonly CancellationToken cancellation = cancellation;

        // Each set of outputs that is seen to have failed has a number, which is the look of those states.
        private readonly Dictionary<bool[], int> numbers = new(new SameItems<bool>());
        private readonly List<bool[]> failures = [];
        private readonly List<int> looks = [];

        public ComponentGroup ToGroup(string name, int[] components)
        {
            (Chain chain, int[] lumped) = Lumping.Of(Initial(), Term(0).Weights, looks, cancellation);
            return new(name, components, chain, ReaderOf(components, Array.ConvertAll(lumped, look => failures[look])));
        }

        protected override void Visit()
        {
            bool[] hasFailed = Array.ConvertAll(space.Layout.Outputs, output => space.Values[output] == Status.Failed);
            if (numbers.TryAdd(hasFailed, failures.Count))
                failures.Add(hasFailed);
            looks.Add(numbers[hasFailed]);
            base.Visit();
        }
    }
}
