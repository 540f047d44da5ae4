using MssPinn.Engine.Autodiff;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Minimization;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Fitting.Likelihoods;
using MssPinn.Reliability.Fitting.Motion;

namespace MssPinn.Reliability.Fitting.Searching;

/// <summary>
/// Turns a maximum into estimates, and tells from their profiles which parameters the records do not determine.
/// </summary>
internal sealed class Diagnosis
{
    private const int MostRestarts = 6;

    // Where there is no maximum, a coordinate this far from the first guess has run away; and one this near the domain's edge is
    // on it.
    private const double FarOff = 8, Near = 1e-6;

    private readonly Search search;
    private readonly string[] names;
    private readonly ParameterEstimate?[] irregular;

    public Diagnosis(Search search, IProgress<SolveProgress>? progress)
    {
        (this.search, names) = (search, search.Surface.Likelihood.Family.Estimated);
        irregular = new ParameterEstimate?[names.Length];
        Top = search.Run();
        var information = new Information(Top.Curvature);
        for (int restarts = 0; Top.IsConverged && Examine(information.Doubtful, progress) is ObjectiveValue higher; restarts++)
        {
            search.Ties.Clear();
            Top = restarts < MostRestarts ? search.Polish(higher, null) : Top with { IsConverged = false };
            information = new(Top.Curvature);
        }

        // At a spike, the likelihood only seems to have a top, where rounding stops a location short of the shortest life.
        HasSpike =
            LocatedLaws().Any(law => law.Shape < 1 && Top.At.Point[law.Location] > FarOff && Scales[law.Location].IsBounded);
        Top = HasSpike ? Top with { IsConverged = false } : Top;
        Covariance = information.Covariance(hasFlatDirections: irregular.Any(estimate => estimate is not null));
        Estimates = [.. names.Select((_, i) => Top.IsConverged ? irregular[i] ?? Regular(i) : Unsettled(i))];
    }

    public readonly Minimum Top;

    /// <summary>Whether the likelihood is infinite at the shortest life, as it is for a Weibull shape below 1.</summary>
    public readonly bool HasSpike;

    /// <summary>That of the coordinates.</summary>
    public readonly Matrix Covariance;

    public readonly ParameterEstimate[] Estimates;

    public Scale[] Scales => search.Surface.Scales;

    /// <summary>The values at which the search ended, which are finite even at a limit.</summary>
    public double[] Values => search.Surface.ValuesAt(Top.At.Point);

    /// <summary>Each estimated parameter in the location of a Weibull delay, with that delay's fitted shape.</summary>
    public IEnumerable<(int Location, double Shape)> LocatedLaws()
    {
        ChainFamily family = search.Surface.Likelihood.Family;
        Symbols symbols = family.Symbols(family.Patterns[0], [.. Values.Select(value => (WideDual)value)]);
        return family.Frames[0].Delays.Where(delay => delay.Kind == LawKind.Weibull).SelectMany(
            delay => ParameterScales.SymbolsOf(delay.Onset).Intersect(names),
            (delay, name) => (Array.IndexOf(names, name), symbols.Evaluate(delay.Shape).Value));
    }

    /// <summary>Whether the likelihood responds to a parameter while the others are held.</summary>
    public bool Matters(int i) => Shifted(i, 1).Value + Shifted(i, -1).Value - (2 * Top.At.Value) > Search.SameHeight;

    /// <summary>Whether the model stops being valid, or some row possible, just beside where the search ended.</summary>
    public bool IsOnEdge(int i) => !Shifted(i, Near).IsFinite || !Shifted(i, -Near).IsFinite;

    /// <summary>Whether another maximum is as high, with this parameter clearly elsewhere.</summary>
    public bool HasTwin(int i) =>
        Estimates[i].Status == EstimateStatus.Estimated
            && search.Ties.Exists(tie => 10 * Math.Abs(tie[i]) > Math.Sqrt(Covariance[i, i]));

    private ObjectiveValue Shifted(int i, double by) =>
        search.Surface.Evaluate([.. Top.At.Point.Select((z, k) => k == i ? z + by : z)]);

    /// <returns>A higher point than the top, if a profile meets one.</returns>
    private ObjectiveValue? Examine(int[] doubtful, IProgress<SolveProgress>? progress)
    {
        Array.Clear(irregular);
        foreach ((int done, int i) in doubtful.Index())
        {
            progress?.Report(new("Profiling", (double)done / doubtful.Length));
            var profile = new Profile(search, Top.At, i, doubtful);
            irregular[i] = Judge(i, profile, profile.Follow(-1), profile.Follow(1));
            if (profile.Higher is not null)
                return profile.Higher;
        }
        return null;
    }

    /// <returns>Null if the parameter has a maximum after all, though a broad one.</returns>
    private ParameterEstimate? Judge(int i, Profile profile, ProfileSide below, ProfileSide above)
    {
        Scale scale = Scales[i];
        bool falls = !below.IsFlat && !above.IsFlat && Math.Min(below.FirstDrop, above.FirstDrop) > Profile.LevelDrop;
        if (falls && new Information(Top.Curvature).Covariance(hasFlatDirections: false)[i, i] > 0)
            return null;
        double low = below.Limit is null ? scale.Low : scale.At(below.Limit.Point[i]).Value;
        double high = above.Limit is null ? scale.High : scale.At(above.Limit.Point[i]).Value;
        (EstimateStatus status, double value) =
            below.IsFlat && !above.IsFlat && RunsAway(-1, above) ? (EstimateStatus.AtLowerLimit, scale.Low)
            : above.IsFlat && !below.IsFlat && RunsAway(1, below) ? (EstimateStatus.AtUpperLimit, scale.High)
            : (EstimateStatus.NotIdentified, double.NaN);
        return new(names[i], status, value, low, high);

        // It runs away alone, or together with others.
        bool RunsAway(int direction, ProfileSide other) => other.Limit is not ObjectiveValue limit
            || Shifted(i, direction).Value - Top.At.Value < Search.SameHeight
            || profile.NeverLevels(limit);
    }

    private ParameterEstimate Regular(int i)
    {
        (Scale scale, double z, double error) = (Scales[i], Top.At.Point[i], Math.Sqrt(Covariance[i, i]));
        double reach = CurvePoint.Deviations * error;
        return new(names[i], EstimateStatus.Estimated, scale.At(z).Value, scale.At(z - reach).Value, scale.At(z + reach).Value)
        {
            StandardError = scale.At(z).Derivative * error,
        };
    }

    private ParameterEstimate Unsettled(int i)
    {
        (Scale scale, double travelled) = (Scales[i], Top.At.Point[i] - search.Origin[i]);
        (EstimateStatus status, double value) =
            scale.IsSigned || Math.Abs(travelled) < FarOff ? (EstimateStatus.NotConverged, Values[i])
            : travelled < 0 ? (EstimateStatus.AtLowerLimit, scale.Low)
            : (EstimateStatus.AtUpperLimit, scale.High);
        return new(names[i], status, value, scale.Low, scale.High);
    }
}
