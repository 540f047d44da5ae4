using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// The Markov renewal equation of a chain: each state's entry rate is the sum of the flows into it, and those are affine in the
/// entry rates. So on a window, the output weights of all its networks come from one linear solve.
/// </summary>
internal sealed class RenewalEquation
{
    private const int NoTerm = -1;

    private readonly RateTerm[] varying;
    private readonly Matrix termRates, flow = new(EntryLayer.Width, Panel.Size), block = new(EntryLayer.Width, EntryLayer.Width);
    private readonly List<Exit> exits = [];
    private readonly BlockSystem system;

    public RenewalEquation(Chain chain, SemiMarkovKernel stays, double horizon)
    {
        varying = [.. chain.Terms.Where(term => !term.Rate.IsConstant)];
        termRates = new Matrix(varying.Length, EntryLayer.PointCount);
        Residuals = new Matrix(chain.StateCount, EntryLayer.PointCount);
        Imbalances = new double[chain.StateCount];
        States = new StateResponse[chain.StateCount];
        for (int state = 0; state < States.Length; state++)
        {
            States[state] = NewState(stays, state, chain.Initial[state], horizon);
            foreach ((int place, int delay) in stays.DelaysFrom(state).Index())
            {
                foreach ((int to, double share) in chain.Delays[delay].Branches)
                    exits.Add(new Exit(state, to, place + 1, NoTerm, share));
            }
        }
        AddExits(stays.Constant, NoTerm);
        for (int term = 0; term < varying.Length; term++)
            AddExits(varying[term].Weights, term);
        system = new BlockSystem(States.Length, exits.ConvertAll(exit => (exit.From, exit.To)));
    }

    public readonly StateResponse[] States;

    public IEnumerable<EntryHistory> Histories => States.OfType<AgeingState>().SelectMany(state => state.Histories);

    /// <summary>After a fit, each state's entry rate less the flows into it, at the points.</summary>
    public readonly Matrix Residuals;

    /// <summary>After a fit, the probability that each state's own equation misplaces.</summary>
    public readonly double[] Imbalances;

    /// <summary>Fits the entry rates on a window within a phase, and leaves each state's outputs for them.</summary>
    public void Fit(TrialWindow window, Phase phase)
    {
        SampleRates(window, phase);
        foreach (StateResponse state in States)
            state.Prepare(window);
        system.Clear();
        foreach (Exit exit in exits)
            Project(exit);
        system.Solve();

        for (int state = 0; state < States.Length; state++)
        {
            Imbalances[state] = States[state].Complete(window, system.Solution.Row(state));
            States[state].Entries.CopyTo(Residuals.Row(state));
        }
        foreach (Exit exit in exits)
        {
            for (int i = 0; i < EntryLayer.PointCount; i++)
                Residuals[exit.To, i] -= Factor(exit, i) * States[exit.From].Values[exit.Output, i];
        }
    }

    private static StateResponse NewState(SemiMarkovKernel stays, int state, double initial, double horizon)
    {
        if (stays.DelaysFrom(state).Count > 0)
        {
            AgeKernel? remaining = stays.RemainingIn(state) is Sojourn rest ? new AgeKernel(rest, horizon) : null;
            return new AgeingState(new AgeKernel(stays.In(state), horizon), remaining, initial);
        }
        var memoryless = new MemorylessState(stays.Constant.RowSums[state]);
        memoryless.Enter(initial);
        return memoryless;
    }

    private void AddExits(RateMatrix weights, int term)
    {
        for (int from = 0; from < weights.StateCount; from++)
        {
            for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
                exits.Add(new Exit(from, weights.Columns[k], 0, term, weights.Values[k]));
        }
    }

    private void SampleRates(TrialWindow window, Phase phase)
    {
        if (varying.Length == 0)
            return;
        for (int term = 0; term < varying.Length; term++)
        {
            Expression formula = varying[term].Rate.FormulaAt(phase.End);
            for (int i = 0; i < EntryLayer.PointCount; i++)
            {
                Instant time = window.Start.Plus(window.Length * EntryLayer.Points[i]);
                termRates[term, i] = Math.Max(0, formula.At(time.Origin, time.Elapsed));
            }
        }
        foreach (StateResponse state in States)
            Array.Clear(state.VaryingRate);
        foreach (Exit exit in exits)
        {
            if (exit.Term != NoTerm)
                Vectors.AddScaled(exit.Weight, termRates.Row(exit.Term), States[exit.From].VaryingRate);
        }
    }

    /// <summary>Adds a transition's flow, projected on the features, to the equations of the state that it enters.</summary>
    private void Project(Exit exit)
    {
        StateResponse source = States[exit.From];
        Span<double> known = stackalloc double[Panel.Size];
        for (int k = 0; k < Panel.Size; k++)
        {
            double factor = Factor(exit, k);
            known[k] = factor * source.Values[exit.Output, k];
            for (int feature = 0; feature < EntryLayer.Width; feature++)
                flow[feature, k] = factor * source.Responses[exit.Output][feature, k];
        }
        EntryLayer.Projection.MultiplyRows(known, block.Values);
        Vectors.AddScaled(1, block.Row(0), system.Solution.Row(exit.To));
        EntryLayer.Projection.MultiplyRows(flow.Values, block.Values);
        Vectors.AddScaled(1, block.Values, system[exit.From, exit.To].Values);
    }

    private double Factor(Exit exit, int point) => exit.Term == NoTerm ? exit.Weight : exit.Weight * termRates[exit.Term, point];

    /// <summary>
    /// A flow between states: a weight, times one of the source's outputs, times a varying term's rate if it has one.
    /// </summary>
    private readonly struct Exit(int from, int to, int output, int term, double weight)
    {
        public readonly int From = from;
        public readonly int To = to;
        public readonly int Output = output;
        public readonly int Term = term;
        public readonly double Weight = weight;
    }
}
