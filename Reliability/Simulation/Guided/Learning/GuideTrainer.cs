using MssPinn.Engine;
using MssPinn.Engine.Sampling;
using MssPinn.Engine.Threading;
using MssPinn.Reliability.Simulation.Guided.Guiding;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Simulation.Guided.Sampling;
using MssPinn.Reliability.Simulation.Guided.Ways;

namespace MssPinn.Reliability.Simulation.Guided.Learning;

/// <summary>
/// Trains the guide in rounds. Each draws paths under the present guide, holds their targets fixed, and takes a few Adam steps
/// towards them. No state is met but those on the paths and beside them.
/// </summary>
internal sealed class GuideTrainer
{
    public const int StepsPerRound = 16;

    private const int BlocksPerRound = 4, OnPathsPerBlock = 48, FromWaysPerBlock = 20, RoundsRemembered = 3;
    private const int ImitationSteps = 200, ImitatedStates = 2000;
    private const double FirstRate = 4e-3, LastRate = 2e-4;

    /// <summary>The rate of marks, as a share of the usual rate of repair.</summary>
    private const double MarksPerRepair = 0.3;

    private const double LeastShareFromStart = 0.05, MostDiscount = 200, DiscountGain = 0.2;
    private const int LooksPerEpisode = 8, MostEpisodes = 32, WorkOfAdamStep = 200, WeightsPerWork = 10;

    private readonly Mission mission;
    private readonly Encoding encoding;
    private readonly TrainingOptions options;
    private readonly Scout[] scouts;
    private readonly OrdinaryStates ordinary;
    private readonly SeededRandom random;
    private readonly Queue<Lessons[]> remembered = [];
    private double startWorth, workOfPath;
    private int rounds;

    /// <param name="atlases">One for each thread. Each is given every new guide.</param>
    /// <param name="options">The backend, the precision and how the tasks' gradients are combined.</param>
    /// <param name="isBalanced">See <see cref="Guide.IsBalanced"/>.</param>
    public GuideTrainer(Atlas[] atlases, TrainingOptions options, bool isBalanced)
    {
        this.options = options;
        mission = atlases[0].Probe.Mission;
        encoding = atlases[0].Encoding;
        scouts = Array.ConvertAll(atlases, atlas => new Scout(atlas));
        random = new(mission.Seed, -2);
        ordinary = new(atlases[0]);

        // With a last layer of zeros, the untrained network leaves the first guess as it is.
        float[] weights = Array.ConvertAll(encoding.Shape.InitialWeights(mission.Seed), weight => (float)weight);
        weights.AsSpan(encoding.Shape.Layers[^1].Offset).Clear();
        Need[] needs = encoding.Ways[0].Needs;
        int waits = needs.Where(need => encoding.Recoveries.Lasts(need.Feature)).Sum(need => need.Amount);
        double markRate = MarksPerRepair * encoding.Recoveries.UsualRate;
        Adopt(new(weights, Math.Max(1, waits) / mission.Horizon, markRate, 1) { IsBalanced = isBalanced });
        workOfPath = encoding.Ways[0].Steps.Length * (double)atlases[0].Probe.SourceCount;
    }

    public Guide Guide => scouts[0].Atlas.Guide;

    /// <summary>The Adam steps so far.</summary>
    public int Iterations { get; private set; }

    /// <summary>In the units of <see cref="GuidedHistory.Work"/>.</summary>
    public long Work { get; private set; }

    /// <summary>For each task, the mean squared residual of each round's fresh states, before they were learned from.</summary>
    public readonly List<(long Iteration, double Loss)>[] Residuals = [[], []];

    /// <summary>The expected number of episodes that fail in a mission, as the network itself has it.</summary>
    public double OwnEstimate => startWorth + (mission.Horizon * ordinary.MeanImportance);

    /// <summary>
    /// The sum of the squared residuals along a path, of late. It is about the variance of the logarithm of its weight.
    /// </summary>
    public double PathSquares => remembered.SelectMany(round => round).Sum(block => block.Squares[0])
        / remembered.SelectMany(round => round).Sum(block => block.Paths);

    /// <summary>
    /// The mean squared residual away from the paths, of late. If it is large, the paths may yet move elsewhere.
    /// </summary>
    public double SquareElsewhere =>
        Residuals[1].TakeLast(RoundsRemembered).Select(point => point.Loss).DefaultIfEmpty().Average();

    /// <summary>Shares out the work about evenly between a plain history and its episodes.</summary>
    public Departures Departures()
    {
        if (!(ordinary.MeanImportance > 0))
            return new(1, 0, 0);
        double episodes = Math.Clamp(Math.Round(4 * ordinary.JumpsPerHistory / Math.Max(1, workOfPath)), 1, MostEpisodes);
        double share = Guide.IsBalanced ? 0 : startWorth / OwnEstimate;
        double importance = mission.Horizon * ordinary.MeanImportance / (episodes * Math.Max(LeastShareFromStart, 1 - share));
        return new(episodes * Math.Max(LeastShareFromStart, share), importance, LooksPerEpisode * (int)episodes);
    }

    /// <summary>Trains on, with a learning rate that falls over these steps.</summary>
    public void Train(int steps, Action<double> report)
    {
        int imitated = Iterations == 0 && !encoding.Guesses ? Math.Min(ImitationSteps, steps / 2) : 0;
        using var student = new Student(encoding.Shape, options with
        {
            Iterations = steps,
            LearningRate = LearningRate.Cosine(FirstRate, LastRate),
            InitialWeights = Array.ConvertAll(Guide.Weights, weight => (double)weight),
            Epsilon = 1e-8,
            Seed = mission.Seed,
            Threads = 1,
        });
        if (imitated > 0)
            Study(student, [Imitations(), Imitations()], imitated, Guide.Discount);
        for (int done = imitated; done < steps; done += StepsPerRound)
        {
            report(done / (double)steps);
            Lessons[] fresh = DrawRound();
            List<Lesson>[] lessons =
            [
                [.. remembered.SelectMany(round => round).SelectMany(block => block.OnPaths)],
                [.. remembered.SelectMany(round => round).SelectMany(block => block.Elsewhere)],
            ];
            double discount = 2 * done < steps ? DiscountAfter(fresh) : Guide.Discount;
            Study(student, lessons, Math.Min(StepsPerRound, steps - done), discount);
        }
    }

    private void Study(Student student, List<Lesson>[] lessons, int steps, double discount)
    {
        student.Study(lessons, steps, random, mission.Cancellation);
        Iterations += steps;
        Work += steps * (WorkOfAdamStep + (encoding.Shape.WeightCount / WeightsPerWork));
        Adopt(Guide with { Weights = student.Weights, Discount = discount });
    }

    private void Adopt(Guide guide)
    {
        Atlas first = scouts[0].Atlas;
        first.Guide = guide;
        guide = ordinary.Weigh(first);
        foreach (Scout scout in scouts)
            scout.Atlas.Guide = guide;
        startWorth = first.Starts(out _).Worths[0];
    }

    // The discount is right when a guided path takes about as long as the mission.
    private double DiscountAfter(Lessons[] round)
    {
        double share = round.Sum(block => block.Duration) / round.Sum(block => block.Paths) / mission.Horizon;
        double discount = Guide.Discount * Math.Pow(Math.Clamp(share, 0.5, 2), DiscountGain);
        return Math.Clamp(discount, 1 / mission.Horizon, MostDiscount / mission.Horizon);
    }

    /// <summary>Where the ways are too few to be the guess, the network starts as a smooth likeness of them.</summary>
    private List<Lesson> Imitations()
    {
        Scout scout = scouts[0];
        WaySum sum = encoding.NewWaySum();
        scout.Random.Reset((long)random.NextUInt64(), 0);
        List<Lesson> lessons = [];
        for (int state = 0; state < ImitatedStates / 2; state++)
        {
            scout.Atlas.Probe.Load(state % 2 == 0 ? mission.Features.Usual : ordinary.PickAny(random));
            scout.GoPartWay();
            Site site = scout.Atlas.Here();
            var mark = sum.Mark;
            foreach ((int feature, int amount) in site.Levels)
                sum.Shift(feature, amount);
            lessons.Add(
                new(site.Inputs, (Math.Min(sum.Log, encoding.LogMostPayoff) - site.Outlook.LogGuess) / Encoding.OutputScale));
            sum.GoBackTo(mark);
        }
        return lessons;
    }

    private Lessons[] DrawRound()
    {
        var round = new Lessons[BlocksPerRound];
        long key = (long)SeededRandom.Hash((ulong)mission.Seed, ++rounds);
        double shareFromStart = ordinary.MeanImportance > 0 ? Math.Max(2 * LeastShareFromStart, startWorth / OwnEstimate) : 1;
        Workers.For(BlocksPerRound, scouts.Length, (block, thread) =>
        {
            Scout scout = scouts[thread];
            Lessons lessons = round[block] = new();
            SeededRandom own = scout.Random;
            own.Reset(key, block);
            while (lessons.OnPaths.Count < OnPathsPerBlock && lessons.Paths < OnPathsPerBlock)
                scout.WalkFrom(own.NextDouble() < shareFromStart ? null : ordinary.PickImportant(own), lessons);
            int goal = lessons.Elsewhere.Count + FromWaysPerBlock;
            for (int tries = 0; tries < FromWaysPerBlock && lessons.Elsewhere.Count < goal; tries++)
                scout.WalkFromWay(own.Next(2) == 0 ? mission.Features.Usual : ordinary.PickAny(own), lessons);
        });
        remembered.Enqueue(round);
        if (remembered.Count > RoundsRemembered)
            remembered.Dequeue();
        int[] counts = [round.Sum(block => block.OnPaths.Count), round.Sum(block => block.Elsewhere.Count)];
        for (int task = 0; task < counts.Length; task++)
        {
            if (counts[task] > 0)
                Residuals[task].Add((Iterations, round.Sum(block => block.Squares[task]) / counts[task]));
        }
        long work = round.Sum(block => block.Work);
        Work += work;
        workOfPath = work * (counts[0] / Math.Max(1.0, counts.Sum())) / round.Sum(block => block.Paths);
        return round;
    }
}
