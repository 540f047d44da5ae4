using System.Numerics;
using System.Runtime.InteropServices;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>
/// A structure's universal generating function, compiled once: from the units' state probabilities to the distribution of
/// system performance. It only adds and multiplies probabilities, so small ones keep their digits. Evaluation allocates
/// nothing, and threads may share a program if each brings its own memory.
/// </summary>
internal sealed class UgfProgram
{
    private const int MaxSize = 8_000_000, MaxDiagramSize = 16_000_000;

    // Below this work there is little to gain by trying another way. Above so many shared units, conditioning has no hope.
    private const double LittleWork = 2_000;
    private const int MostConditions = 20;

    // So many branches of so small a structure take some hundredths of a second.
    private const int FewBranches = 2_000, FewNodes = 200;
    private const double ModerateWork = 5e4;

    // The product of two larger probabilities is a normal number. Denormal ones would be a hundred times slower.
    private const double Negligible = 1e-150;

    private readonly Step[] steps;
    private readonly Step root;
    private readonly int size;

    private UgfProgram(StepList list, Step root, bool tracesWorth)
    {
        steps = [.. list.Steps];
        this.root = root;
        long needed = tracesWorth ? LayOutApart() : LayOutWithReuse();
        long ofDiagrams = 0;
        foreach (Step step in steps)
            ofDiagrams += step.Size - step.Levels.Count;
        size = needed <= MaxSize + Math.Min(MaxDiagramSize, ofDiagrams) ? (int)needed : throw new TooManyLevelsException();
        MemorySize = tracesWorth ? 2 * size : size;
        Work = list.Work;
    }

    public LevelSet Levels => root.Levels;

    /// <summary>The number of doubles that an evaluation needs.</summary>
    public readonly int MemorySize;

    /// <summary>About how many vector operations an evaluation takes.</summary>
    public readonly double Work;

    /// <param name="plant">The plant.</param>
    /// <param name="window">The system performances that need telling apart.</param>
    /// <param name="tracesWorth">Whether <see cref="Trace"/> is to work, which takes more memory.</param>
    /// <param name="maxWork">The most <see cref="Work"/> to allow.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>Null if there are too many levels.</returns>
    public static UgfProgram? TryCompile(
        Plant plant, LevelWindow window, bool tracesWorth, double maxWork, CancellationToken cancellation)
    {
        var request = new KnownPrograms.Request(window, tracesWorth, maxWork);
        if (KnownPrograms.Find(plant, request) is UgfProgram known)
            return known;
        UgfProgram? program = window.Low == window.High && IsSmallAndMultiState(plant)
            ? TryConditioning(plant, request with { MaxWork = Math.Min(maxWork, ModerateWork) }, FewBranches, cancellation)
            : null;
        program ??= TryDiagrams(plant, request, cancellation);
        return program is null ? null : KnownPrograms.Keep(plant, request, program);
    }

    /// <param name="slots">The state probabilities of one copy of every unit, in a row: see <see cref="Unit.FirstSlot"/>.</param>
    /// <param name="memory">At least <see cref="MemorySize"/> long.</param>
    /// <returns>The probability of each of <see cref="Levels"/>, within the memory.</returns>
    public ReadOnlySpan<double> Evaluate(ReadOnlySpan<double> slots, Span<double> memory)
    {
        foreach (Step step in steps)
        {
            Span<double> output = step.In(memory);
            if (step is InputStep input)
                slots.Slice(input.FirstSlot, output.Length).CopyTo(output);
            else
                output.Clear();
            step.Forward(memory, output);
            Settle(output);
        }
        return root.In(memory);
    }

    /// <summary>
    /// After <see cref="Evaluate"/>: the chance that system performance lies among some levels, given each state.
    /// </summary>
    /// <param name="levels">The levels.</param>
    /// <param name="memory">That of the evaluation.</param>
    /// <param name="chances">
    /// For each slot, the chance with one copy of its unit held in that state, less an amount that is the same for the unit.
    /// </param>
    public void Trace(Range levels, Span<double> memory, Span<double> chances)
    {
        Span<double> worths = memory.Slice(size, size);
        worths.Clear();
        root.In(worths)[levels].Fill(1);
        TraceBack(memory, worths, chances);
    }

    /// <summary>The same for the mean of any number between 0 and 1 that is given for each level.</summary>
    public void TraceMean(ReadOnlySpan<double> ofLevels, Span<double> memory, Span<double> means)
    {
        Span<double> worths = memory.Slice(size, size);
        worths.Clear();
        ofLevels.CopyTo(root.In(worths));
        TraceBack(memory, worths, means);
    }

    // Such a plant may need a diagram for each state of some units, which takes longer to build than a few branches do.
    private static bool IsSmallAndMultiState(Plant plant) =>
        plant.Graph.Count <= FewNodes && plant.Model.Networks.Count == 0 && plant.Model.TopEvent is null
        && plant.Units.Any(unit => unit.Count > 1 || unit.StateCount > 2);

    private static UgfProgram? TryConditioning(
        Plant plant, KnownPrograms.Request request, int mostBranches, CancellationToken cancellation)
    {
        var list = new StepList(request.MaxWork);
        return TryCompile(new(plant, list, cancellation) { TriesDiagrams = false, MostBranches = mostBranches }, list, request);
    }

    private static UgfProgram? TryDiagrams(Plant plant, KnownPrograms.Request request, CancellationToken cancellation)
    {
        var list = new StepList(request.MaxWork);
        var compiler = new UgfCompiler(plant, list, cancellation);
        UgfProgram? program = TryCompile(compiler, list, request);

        // Sums of many levels make a wide diagram, and may take less work by conditioning.
        return program?.Work > LittleWork && compiler.SharedInDiagrams is > 0 and <= MostConditions
            ? TryConditioning(plant, request with { MaxWork = program.Work }, UgfCompiler.MaxBranches, cancellation) ?? program
            : program;
    }

    private static UgfProgram? TryCompile(UgfCompiler compiler, StepList list, KnownPrograms.Request request)
    {
        try
        {
            return new(list, compiler.CompileAll(request.Window), request.TracesWorth);
        }
        catch (TooManyLevelsException)
        {
            return null;
        }
    }

    private void TraceBack(Span<double> memory, Span<double> worths, Span<double> chances)
    {
        chances.Clear();
        for (int i = steps.Length - 1; i >= 0; i--)
        {
            if (!steps[i].IsTraced)
                continue;
            Settle(steps[i].In(worths));
            steps[i].Backward(memory, worths);
            if (steps[i] is InputStep input)
                input.In(worths).CopyTo(chances[input.FirstSlot..]);
        }
    }

    // Keeps values within [0, 1]. That never adds to an error, and lets inputs of all ones show which levels are possible.
    private static void Settle(Span<double> values)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref Vector<double> vector in vectors)
            vector =
                Vector.MinNative(vector, Vector<double>.One) & Vector.GreaterThan<double>(vector, new Vector<double>(Negligible));
        foreach (ref double value in values[(vectors.Length * Vector<double>.Count)..])
            value = value > Negligible ? (value < 1 ? value : 1) : 0;
    }

    private long LayOutApart()
    {
        long next = 0;
        foreach (Step step in steps)
        {
            step.Offset = (int)next;
            next += step.Size;
        }
        return next;
    }

    // A step takes over the buffer of one that nothing reads any more. A buffer is as long as the longest of its steps.
    private long LayOutWithReuse()
    {
        var lastReader = new Dictionary<Step, Step>();
        foreach (Step step in steps)
            Array.ForEach(step.Inputs, input => lastReader[input] = step);

        var free = new Stack<int>();
        var lengths = new List<long>();
        foreach (Step step in steps)
        {
            step.Offset = free.TryPop(out int buffer) ? buffer : lengths.Count;
            if (step.Offset == lengths.Count)
                lengths.Add(0);
            lengths[step.Offset] = Math.Max(lengths[step.Offset], step.Size);
            foreach (Step input in step.Inputs)
            {
                if (input != root && lastReader.GetValueOrDefault(input) == step && lastReader.Remove(input))
                    free.Push(input.Offset);
            }
        }

        var starts = new long[lengths.Count + 1];
        for (int buffer = 0; buffer < lengths.Count; buffer++)
            starts[buffer + 1] = starts[buffer] + lengths[buffer];
        foreach (Step step in steps)
            step.Offset = (int)starts[step.Offset];
        return starts[^1];
    }
}
