using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Simulation.Guided.Guiding;
using MssPinn.Reliability.Simulation.Guided.Learning;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Simulation.Guided.Sampling;
using MssPinn.Reliability.Simulation.Guided.Ways;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>
/// Importance sampling of one mission: finds ways to fail, trains a guide, and draws histories under it. If their weights
/// are poor
/// it trains on and draws afresh, so the estimates always come from one guide that did not change meanwhile.
/// </summary>
internal sealed partial class GuidedRun
{
    private const int PilotHistories = 512, PilotsOfTimes = 2;
    private const double SettledSquare = 0.3;

    // Each thread has a state space and an atlas, and training has no use for more.
    private const int MostThreads = 16;

    private readonly SolveContext context;
    private readonly Subject subject;
    private readonly GuideOptions options;
    private readonly Probe[] probes;
    private Atlas[] atlases = [];
    private GuidedHistory[] histories = [];
    private GuideTrainer? trainer;
    private int series;

    /// <param name="context">The solve.</param>
    /// <param name="subject">What to simulate.</param>
    /// <param name="followsOutages">Whether anything after the first failure is wanted.</param>
    public GuidedRun(SolveContext context, Subject subject, bool followsOutages)
    {
        const string Stage = "finding ways to fail";
        this.context = context;
        this.subject = subject;
        options = context.Sampling.Guide;
        context.Report(Stage);
        Mission = new(subject.Schedule, subject.Plant?.DemandMix ?? DemandMix.Of(Demand.Of(subject.Model)))
        {
            NewWalker = subject.NewWalker,
            Features = new(subject.NewWalker().Space, subject.VariableGroups()) { HasDerived = subject is TreeSubject },
            Horizon = subject.Horizon,
            Profile = subject.Profile,
            FollowsOutages = followsOutages,
            Seed = context.Sampling.Seed,
            Threads = Math.Min(context.Sampling.Threads, MostThreads),
            Cancellation = context.Cancellation,
        };
        probes = [.. Enumerable.Range(0, Mission.Threads).Select(_ => new Probe(Mission))];
        Search = new(probes, done => context.Report(Stage, done));
    }

    public readonly Mission Mission;

    public readonly WaySearch Search;

    public OutageSample Sample { get; private set; } = new();

    /// <summary>What the sample was drawn for.</summary>
    public Quantity[] Targets { get; private set; } = [];

    public LossCurve[] Residuals => trainer is null || trainer.Iterations == 0 ? []
        : [.. Student.Tasks.Zip(trainer.Residuals, (task, points) => new LossCurve(task, points) { Chain = "guide" })];

    /// <summary>Draws until each target is known to a relative error, and otherwise ends the solve as not converged.</summary>
    /// <param name="targets">They must not be empty, and there must be a way to fail.</param>
    /// <param name="error">Null to draw the number of histories that the options set.</param>
    public void Run(Quantity[] targets, double? error)
    {
        Targets = targets;
        trainer = NewTrainer();
        int spell = atlases[0].Encoding.Guesses ? Policy.IterationsWithGuess : Policy.IterationsWithoutGuess;
        int allowed = options.Guidance != Guidance.Trained ? 0 : options.Iterations ?? int.MaxValue;
        for (int spells = 1; ; spells++, spell *= 2)
        {
            if (allowed > 0)
                trainer.Train(Math.Min(spell, allowed - trainer.Iterations), done => context.Report("training the guide", done));
            bool mayTrainOn = trainer.Iterations < allowed && spells < Policy.MostSpells;
            if (mayTrainOn && spells < Policy.MostSpells - 1 && trainer.SquareElsewhere > SettledSquare)
                continue;
            if (DrawSample(ChooseDepartures(), error, mayTrainOn))
                return;
        }
    }

    private GuideTrainer NewTrainer()
    {
        bool isCrippled = options.Guidance == Guidance.Crippled, isBalanced = options.Guidance == Guidance.BalancedBiasing;
        bool guesses = isCrippled || (Search.IsWhole && !isBalanced);
        var encoding = new Encoding(Mission, isCrippled ? Search.Ways[^1..] : Search.Ways, Search.Recoveries, guesses);
        atlases = Array.ConvertAll(probes, probe => new Atlas(probe, encoding));
        histories = Array.ConvertAll(atlases, atlas => new GuidedHistory(atlas));
        return new(atlases, options.Training, isBalanced);
    }

    /// <summary>Where some times matter more than others, pilot histories show which.</summary>
    private Departures ChooseDepartures()
    {
        Departures departures = trainer!.Departures();
        bool isEven = subject.IsHomogeneous && subject.Profile is null && probes[0].Space.Laws.Count == 0
            && Array.TrueForAll(Targets, target => target.Proxy is null);
        for (int pilots = 0; pilots < PilotsOfTimes && !isEven && departures.Looks > 0; pilots++)
        {
            Begin();
            Extend(PilotHistories, departures, done => context.Report("trying the guide", done));
            Func<Outage, double>[] parts = Array.ConvertAll(Targets, target => target.Proxy ?? target.Of);
            double[] means = Array.ConvertAll(parts, part => Sample.Mean(part).Mean);
            departures = departures.Following(
                Sample.All.Select(outage => outage with
                {
                    Weight = outage.Weight * parts.Zip(means, (part, mean) => mean > 0 ? part(outage) / mean : 0).Sum(),
                }),
                Mission.Horizon);
        }
        return departures;
    }

    private void Begin()
    {
        Sample = new(++series);
    }

    private void Extend(int count, Departures departures, Action<double> report)
    {
        int first = Sample.Histories, taken = -1;
        List<Outage>[] blocks = [.. Enumerable.Range(0, Blocks.Count).Select(_ => new List<Outage>())];
        Blocks.Run(
            count - first,
            histories.Length,
            () => histories[Interlocked.Increment(ref taken)],
            (history, block, index) => history.Follow(Sample.Series, first + index, departures, blocks[block]),
            report);
        Sample.Extend(count, blocks);
    }
}
