using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Conditions;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats.Explicit;

/// <summary>Reads PRISM's explicit files: a .tra file, with any labels, states and rewards that came with it.</summary>
internal static class ExplicitReader
{
    public static Model Read(IReadOnlyList<SourceFile> files, LoadOptions options, CancellationToken cancellation)
    {
        SingleChain.RefuseParameters(options, files[0]);
        ParallelTransitions? parallel =
            files.Any(file => file.Path?.EndsWith(".trew", StringComparison.OrdinalIgnoreCase) == true) ? new() : null;
        (RateMatrix rates, double[] selfLoops) = ReadTransitions(files[0], parallel, options, cancellation);
        SourceFile? labels = null, states = null;
        var rewards = new RewardFiles(files[0].Title, rates, selfLoops, parallel, options, cancellation);
        foreach (SourceFile file in files.Skip(1))
        {
            string? extension = Path.GetExtension(file.Path)?.ToUpperInvariant();
            if (extension == ".LAB")
                labels = file;
            else if (extension == ".STA")
                states = file;
            else
                rewards.Read(file, ofTransitions: extension == ".TREW");
        }
        Dictionary<string, List<int>> labelled = labels is null ? [] : LabelFile.Read(labels, rates.StateCount);
        StateValues? variables = states is null ? null : StateFile.Read(states, rates.StateCount);
        var chain = new NumberedChain(rates, labelled, rewards.Build())
        {
            StateNames = variables is null ? null : StateFile.StateNames(variables, rates.StateCount),
            Variables = variables,
            Notes = rewards.Notes,
        };
        return chain.ToModel(files[0], labels ?? files[0], options);
    }

    private static (RateMatrix, double[]) ReadTransitions(
        SourceFile file, ParallelTransitions? parallel, LoadOptions options, CancellationToken cancellation)
    {
        var reader = new EntryReader(file, options, cancellation);
        var builder = new RateMatrixBuilder();
        var loops = new Dictionary<int, double>();
        int seen = 0;
        bool hasFraction = false;
        reader.Read(areRates: true, (from, to, rate) =>
        {
            builder.Add(from, to, rate);
            parallel?.Add(from, to, rate);
            if (from == to)
                loops[from] = loops.GetValueOrDefault(from) + rate;
            seen = Math.Max(seen, Math.Max(from, to) + 1);
            hasFraction |= rate is > 0 and < 1;
        });

        RateMatrix rates = builder.Build(NumberedChain.CheckStateCount(reader.StateCount ?? seen, options, file.Location));
        var selfLoops = new double[rates.StateCount];
        foreach ((int state, double rate) in loops)
            selfLoops[state] = rate;
        if (!reader.IsCtmc && SingleChain.LooksLikeProbabilities(rates.RowSums.Zip(selfLoops, (a, b) => a + b), hasFraction))
        {
            throw file.Location.Error("every state's numbers sum to 1, like the probabilities of a DTMC, which is not supported. "
                + "If they are rates, start the file with the line '# Transitions (CTMC)'.");
        }
        return (rates, selfLoops);
    }
}
