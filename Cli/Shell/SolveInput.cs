using MssPinn.Reliability;

namespace MssPinn.Cli.Shell;

/// <summary>Reads from a command line how to solve.</summary>
internal static class SolveInput
{
    /// <summary>The options as given, whether or not the method uses them.</summary>
    public static SolveOptions SolveOptions(this Invocation invocation) => new()
    {
        Method = invocation.MethodToRun(),
        Horizon = invocation.Get(Shared.Horizon),
        Tolerance = invocation.Get(Shared.Tolerance),
        Measures = invocation.Measures(),
        ResultKeys = invocation.ResultKeys(),
        Iterations = invocation.Get(Shared.Iterations),
        Samples = invocation.Get(Shared.Samples),
        RelativeError = invocation.Get(Shared.RelativeError),
        Seed = invocation.Get(Shared.Seed) ?? 1,
        Threads = invocation.Get(Shared.Threads),
        Precision = invocation.Precision(),
        Backend = invocation.Backend(),
        Checkpoint = invocation.Get(Shared.Checkpoint),
    };

    /// <summary>Only a network can be saved, so --save settles what auto would choose.</summary>
    private static SolveMethod MethodToRun(this Invocation invocation) =>
        invocation.Method is not (null or SolveMethod.Auto) ? invocation.Method.Value
        : invocation.Has(Shared.Save) ? SolveMethod.GaussNewton
        : SolveMethod.Auto;

    /// <summary>What --measures names, or null if it is not given.</summary>
    public static List<Measure>? Measures(this Invocation invocation)
    {
        if (invocation.Get(Shared.Measures) is not string[] keys)
            return null;
        var measures = new List<Measure>();
        foreach (string key in keys)
            measures.Add(MeasureTraits.Named(key)?.Measure ?? throw UnknownMeasure(key));
        return measures;
    }

    /// <summary>The keys in --measures that name only some of a measure's results, or null if there are none.</summary>
    private static string[]? ResultKeys(this Invocation invocation)
    {
        string[] keys = invocation.Get(Shared.Measures) ?? [];
        bool IsWhole(string key) => keys.Contains(MeasureTraits.Named(key)?.Name, StringComparer.OrdinalIgnoreCase);
        return Array.FindAll(keys, key => !IsWhole(key)) is [_, ..] parts ? parts : null;
    }

    /// <summary>Refuses the options of pcgrad and adam, for another method.</summary>
    public static void RefuseTrainerOptions(this Invocation invocation, string name)
    {
        if (invocation.Get(Shared.Backend) is { IsDevice: true })
            invocation.Refuse(Shared.Backend, $"is for --method pcgrad and adam; {name} runs on the processor");
        invocation.Refuse(Shared.Checkpoint, $"is for --method pcgrad and adam; {name} has no long training to resume");
        if (invocation.Get(Shared.Precision) != "double")
            invocation.Refuse(Shared.Precision, $"is for --method pcgrad and adam; {name} works in double precision");
    }

    /// <summary>Refuses what a method cannot honour, and warns of what merely changes nothing for it.</summary>
    /// <param name="invocation">The command line.</param>
    /// <param name="method">The method.</param>
    /// <param name="isSeeded">Whether the command makes random choices of its own.</param>
    public static void CheckOptionsOf(this Invocation invocation, SolveMethod method, bool isSeeded = false)
    {
        MethodTraits traits = MethodTraits.Of(method);
        string name = traits.Name;
        if (traits.IsGuided)
            invocation.Refuse(Shared.Checkpoint, $"is for --method pcgrad and adam; {name} has no long training to resume");
        else if (!traits.Trains)
            invocation.RefuseTrainerOptions(name);

        if (traits.IsGuided)
            invocation.Refuse(Shared.Tolerance, $"does not apply to {name}, whose accuracy --relative-error sets");
        else if (traits.Simulates)
            invocation.Refuse(Shared.Tolerance, "does not apply to monte-carlo, whose intervals narrow with --samples");
        else if (method != SolveMethod.Auto)
            invocation.RefuseSampling(traits, isSeeded);

        if (traits.IsGuided)
        {
            invocation.Refuse(Shared.Save, $"is for the methods whose network is the solution; that of {name} only guides");
        }
        else if (!traits.HasNetwork)
        {
            invocation.Refuse(Shared.Iterations, $"is for the neural methods; {name} has no budget of iterations");
            invocation.Refuse(Shared.Save, $"is for the neural methods; {name} trains no network to save");
        }

    }

    /// <summary>The same for the options of a simulation, where only the model tells whether auto may run one.</summary>
    public static void CheckOptionsOf(this Invocation invocation, SolveMethod method, Model model, bool isSeeded = false)
    {
        bool isExact = model is { HasDependence: false, IsExplored: true } && !invocation.Has(Shared.RelativeError);
        if (method == SolveMethod.Auto && isExact)
            invocation.RefuseSampling(MethodTraits.Of(method), isSeeded || (model.IsPlant && invocation.Has(Shared.Measures)));
    }

    private static void RefuseSampling(this Invocation invocation, MethodTraits method, bool isSeeded)
    {
        invocation.Refuse(Shared.Samples, $"is for --method monte-carlo; {method.Name} draws no samples");
        invocation.Refuse(Shared.RelativeError, $"is for --method monte-carlo and auto; {method.Name} draws no samples");
        if (!isSeeded && !method.Trains && invocation.Has(Shared.Seed))
            invocation.Warn($"--seed changes nothing, since {method.Name} makes no random choice.");
    }

    private static UsageException UnknownMeasure(string key)
    {
        string[] names = [.. MeasureTraits.All.Select(traits => traits.Name)];
        string suggestion = MeasureSynonyms.Suggestion(key) ?? Define.Suggestion(key.Split('.')[0], names);
        return new($"--measures has no '{key}'.{suggestion} The measures are {string.Join(", ", names)}.");
    }
}
