using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Fitting.Motion;
using MssPinn.Reliability.Fitting.Reading;
using MssPinn.Reliability.Models.Uncertainty;
using static System.FormattableString;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>A model's chain for each pattern of covariates.</summary>
internal sealed class ChainFamily
{
    // Each takes a reading of the model, and a list of its events.
    private const int MostFrames = 20_000;

    private readonly Dictionary<string, int> slots;
    private readonly OpenChain[] chains;

    /// <param name="model">It has one chain.</param>
    /// <param name="estimated">The parameters to estimate.</param>
    /// <param name="sheet">It has been read.</param>
    /// <param name="rows">For each row, the pattern that applies and its line.</param>
    /// <param name="times">Those in the records.</param>
    /// <param name="adapt">Makes a chain into the one that the likelihood needs.</param>
    /// <exception cref="ModelException">The model is not valid with some row's covariates.</exception>
    public ChainFamily(
        Model model, string[] estimated, RecordSheet sheet, IEnumerable<(int Pattern, int Line)> rows, IEnumerable<double> times,
        Func<OpenChain, OpenChain> adapt)
    {
        (Estimated, Sheet) = (estimated, sheet);
        string[] covariates = sheet.Covariates.Names;
        slots = estimated.Concat(covariates).Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        chains = new OpenChain[sheet.Covariates.Patterns.Count];
        double earliest = times.Where(time => time > 0).Min(), end = times.Max();

        // A covariate such as the interval between tests is no symbol in any formula, so the model is read again for each value.
        HashSet<string> framing = model.ParametersIn(use => use.Role == ParameterRole.Frame);
        int[] columns = [.. Enumerable.Range(0, covariates.Length).Where(column => framing.Contains(covariates[column]))];
        var frames = new Dictionary<string, OpenChain>();
        foreach ((int pattern, int line) in rows.Where(row => chains[row.Pattern] is null))
        {
            double[] values = sheet.Covariates.Patterns[pattern];
            string key = columns.Length == 0
                ? ""
                : string.Join(' ', columns.Select(column => BitConverter.DoubleToInt64Bits(values[column])));
            if (!frames.TryGetValue(key, out OpenChain? chain))
                frames[key] = chain = adapt(new(columns.Length == 0 ? model : Framed(values, line), slots.Keys, earliest, end));
            chains[pattern] = chain;
            Patterns.Add(pattern);
        }
        Frames = [.. frames.Values];

        Model Framed(double[] values, int line)
        {
            if (frames.Count == MostFrames)
            {
                string names = Names.List(columns.Select(column => covariates[column]));
                throw sheet.Error(
                    line, Invariant($"{names} may take at most {MostFrames:N0} values, as it sets a time or a level."));
            }
            try
            {
                return model.With(columns.ToDictionary(column => covariates[column], column => values[column]));
            }
            catch (ModelException e)
            {
                throw sheet.Error(line, $"with this row's covariates, {e.MarkedCause}");
            }
        }
    }

    public readonly string[] Estimated;

    public readonly RecordSheet Sheet;

    /// <summary>Those that apply to some row.</summary>
    public readonly List<int> Patterns = [];

    /// <summary>The distinct chains. There is one, unless a covariate sets a time or a level.</summary>
    public readonly OpenChain[] Frames;

    public OpenChain this[int pattern] => chains[pattern];

    public Symbols Symbols(int pattern, WideDual[] estimates) => new(slots, estimates, Sheet.Covariates.Patterns[pattern]);
}

/// <summary>A family's chains at some values of the parameters, each made when it is first needed.</summary>
internal sealed class Binding(ChainFamily family, WideDual[] estimates)
{
    // Terms come sorted by pattern, so only a unit whose covariates change returns to an earlier one.
    private const int MostKept = 16;

    private readonly Dictionary<int, BoundChain> kept = [];

    public BoundChain this[int pattern]
    {
        get
        {
            if (kept.TryGetValue(pattern, out BoundChain? chain))
                return chain;
            if (kept.Count == MostKept)
                kept.Clear();
            return kept[pattern] = new(family[pattern], family.Symbols(pattern, estimates));
        }
    }
}
