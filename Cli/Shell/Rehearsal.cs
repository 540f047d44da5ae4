using MssPinn.Reliability;

namespace MssPinn.Cli.Shell;

/// <summary>
/// Solves a made-up chain on the second core while the first reads a large one, and throws the answer away. The runtime takes
/// longer to load and link the solver than the solver takes for ten thousand states, and only running it does all of that.
/// </summary>
internal static class Rehearsal
{
    // Just large enough to go the way of a large chain: a lattice for the sparse iteration, and a tail that is all but never
    // entered, for the projection. The mission is so short that one window covers it.
    private const int Side = 32, LatticeStates = Side * Side, TailStates = 500;
    private const double TailRate = 1e-6, Horizon = 0.1;

    /// <summary>Whether a command line names a model checker's file, which mostly holds a large chain.</summary>
    public static bool Suits(string[] arguments) =>
        Array.Exists(arguments, argument => Path.GetExtension(argument) is ".sm" or ".prism" or ".tra" or ".drn");

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(RunIfThereIsRoom) { IsBackground = true }.Start();
    }

    /// <returns>The solutions by gauss-newton and by auto.</returns>
    public static Solution[] Run()
    {
        const int StateCount = LatticeStates + TailStates;
        (int[] upStates, double[] initial) = (new int[StateCount - 1], new double[StateCount]);
        List<(int, int, double)> transitions = [];
        for (int state = 1; state < StateCount; state++)
        {
            (upStates[state - 1], initial[state]) = (state, state <= LatticeStates ? 1.0 / LatticeStates : 0);
            transitions.Add((state - 1, state, state <= LatticeStates ? 1 : TailRate));
            if (state >= Side)
                transitions.Add((state, state - Side, 1));
        }
        Model model = Model.FromTriplets(StateCount, transitions, new() { UpStates = upStates, Initial = initial });
        var options = new SolveOptions { Horizon = Horizon, Measures = [Measure.Unreliability], Threads = 1 };
        return [model.Solve(options), model.Solve(options with { Method = SolveMethod.Auto })];
    }

    private static void RunIfThereIsRoom()
    {
        try
        {
            Run();
        }
        catch (Exception error) when (error is OutOfMemoryException or ModelException)
        {
            // The user's model has taken the memory, and the command will say so.
        }
    }
}
