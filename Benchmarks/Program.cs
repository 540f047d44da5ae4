using MssPinn.Benchmarks.Tolerance;

// Runs the suite named first on the command line with the other arguments, or all suites. Each prints its own table.
var suites = new Dictionary<string, Action<string[]>>
{
    ["training"] = MssPinn.Benchmarks.Training.TrainingSuite.Run,
    ["opencl"] = MssPinn.Benchmarks.Training.OpenCLSuite.Run,
    ["tolerance"] = ToleranceSuite.Run,
    ["large"] = LargeSuite.Run,
    ["cvode"] = MssPinn.Benchmarks.Compiled.CvodeSuite.Run,
    ["auto"] = AutoSuite.Run,
    ["bound"] = BoundSuite.Run,
    ["renewal"] = MssPinn.Benchmarks.Renewal.RenewalSuite.Run,
    ["simulation"] = MssPinn.Benchmarks.Simulation.SimulationSuite.Run,
    ["lists"] = MssPinn.Benchmarks.Plants.ListSuite.Run,
    ["startup"] = MssPinn.Benchmarks.Startup.StartupSuite.Run,
    ["study"] = MssPinn.Benchmarks.Studies.StudySuite.Run,
    ["fit"] = MssPinn.Benchmarks.Fitting.FitSuite.Run,
    ["trees"] = MssPinn.Benchmarks.Trees.TreeSuite.Run,
    ["accuracy"] = MssPinn.Benchmarks.Accuracy.AccuracySuite.Run,
    ["rare"] = MssPinn.Benchmarks.Rare.RareSuite.Run,
    ["networks"] = MssPinn.Benchmarks.Networks.NetworkSuite.Run,
};

if (args.Length == 0)
{
    foreach (Action<string[]> run in suites.Values)
        run([]);
    return 0;
}

if (!suites.TryGetValue(args[0], out Action<string[]>? suite))
{
    Console.Error.WriteLine($"There is no suite '{args[0]}'. The suites are: {string.Join(", ", suites.Keys)}.");
    return 2;
}

suite(args[1..]);
return 0;
