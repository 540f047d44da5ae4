using System.Text.Json.Nodes;
using MssPinn.Benchmarks.Support;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;

namespace MssPinn.Benchmarks.Studies;

/// <summary>
/// A plant's availability at its horizon by one solve for each sample, with every favour: the rates are bound and the structure
/// compiled before the clock starts, so only the methods' own work is timed.
/// </summary>
internal sealed class ClassicalQueries
{
    private readonly Model model;
    private readonly Plant plant;
    private readonly PlantOutage outage;
    private readonly Chain[][] samples;
    private readonly Readout[] readouts;

    public ClassicalQueries(Model model, ParameterRange[] box, Matrix values)
    {
        this.model = model;
        plant = new Plant(model, mergesComponents: false);
        outage = PlantOutage.TryCompile(plant, tracesWorth: false, CancellationToken.None)!;
        readouts = [.. plant.Units.Select(unit => Readout.OfStates(unit.StateCount))];
        samples = [.. Enumerable.Range(0, values.Rows).Select(sample =>
        {
            Dictionary<string, double> parameters = model.ParameterValues();
            for (int i = 0; i < box.Length; i++)
                parameters[box[i].Name] = values[sample, i];
            return model.Components.Select(component => component.ToChain(parameters)).ToArray();
        })];
    }

    private double Horizon => model.Horizon!.Value;

    public double[] Answers(SolveMethod method, double tolerance)
    {
        var options = new MethodOptions { Tolerance = tolerance, Threads = 1 };
        double[] slots = new double[plant.SlotCount], memory = new double[outage.MemorySize];
        return Array.ConvertAll(samples, chains =>
        {
            for (int c = 0; c < chains.Length; c++)
            {
                Trajectory trajectory = MethodTraits.Of(method).Solve(new(chains[c], Horizon, readouts[c], options));
                trajectory.Evaluate(Horizon, slots.AsSpan(plant.Units[c].FirstSlot, chains[c].StateCount));
            }
            return outage.Availability(slots, memory).Up;
        });
    }

    /// <summary>The same problem for the SciPy peer, with its generators ready made.</summary>
    public JsonObject Describe(double[] exact, double error) => new()
    {
        ["time"] = Horizon,
        ["error"] = error,
        ["exact"] = PythonPeer.ToJson(exact),
        ["up"] = PythonPeer.ToJson(JointChain.Product(model).Performance.Select(level => plant.Demand.IsMetBy(level) ? 1.0 : 0)),
        ["chains"] = new JsonArray([.. model.Components.Select((component, c) => new JsonObject
        {
            ["initial"] = PythonPeer.ToJson(component.Initial),
            ["generators"] = PythonPeer.ToJson(samples.SelectMany(chains => Dense(chains[c]))),
        })]),
    };

    private double[] Dense(Chain chain)
    {
        Generator generator = chain.Phases(Horizon)[0].Generator;
        Matrix identity = Matrix.Identity(chain.StateCount), dense = identity.Copy();
        for (int row = 0; row < dense.Rows; row++)
            generator.Flow(0, identity.Row(row), dense.Row(row));
        return dense.Values;
    }
}
