using static System.FormattableString;

namespace MssPinn.TestSupport.Rare;

// The kinds in which the time matters.
internal sealed partial class RarePart
{
    private RareTruth Varying()
    {
        const int Units = 4;
        double[] rates = FailureRates(Units), repairs = RepairTimes(Units);
        bool isSeasonal = random.Next(2) == 0;
        Func<double, double> law = isSeasonal
            ? time => 1 + (0.9 * Math.Sin(4 * Math.PI * time / horizon))
            : time => 0.1 + (3 * Math.Pow(time / horizon, 3));
        string formula = isSeasonal ? Invariant($"1 + 0.9*sin(4*pi*t/{horizon})") : Invariant($"0.1 + 3*(t/{horizon})^3");
        SmallChain chain = Voting(Units, fatal: 2 + random.Next(3));
        for (int unit = 0; unit < Units; unit++)
        {
            AddUnit(unit, $"{Move("up", "down", $"{rates[unit]}*({formula})")}, {Move("down", "up", $"1/{repairs[unit]}")}");
            AddLocalMoves(chain, 2, Units, unit, [(0, 1, rates[unit])], law);
            AddLocalMoves(chain, 2, Units, unit, [(1, 0, 1 / repairs[unit])]);
        }
        return chain.Solve(horizon);
    }

    private RareTruth Tested()
    {
        int units = 3 + random.Next(2), tests = 2 + random.Next(5);
        double[] rates = FailureRates(units);
        double period = horizon / tests, found = random.NextDouble(0.8, 1);
        double slip = random.Next(2) * Math.Min(0.1, scale * period);
        SmallChain chain = Voting(units, fatal: 3, isRepaired: false);
        for (int unit = 0; unit < units; unit++)
        {
            int bit = 1 << unit;
            double first = period * (unit + 0.5) / units, firstSlip = first + (0.1 * period);
            AddUnit(unit, Move("up", "down", $"{rates[unit]}"), more: Invariant($$"""
                , "events": [
                  {"every": {{period}}, "first": {{first}}, "moves": [{"from": "down", "to": "up", "probability": {{found}}}]},
                  {"every": {{period}}, "first": {{firstSlip}}, "moves": [{"from": "up", "to": "down", "probability": {{slip}}}]}]
                """));
            AddLocalMoves(chain, 2, units, unit, [(0, 1, rates[unit])]);
            for (int test = 0; test < tests; test++)
            {
                chain.AddEvent(first + (test * period), state => state & ~bit, found);
                chain.AddEvent(firstSlip + (test * period), state => state | bit, slip);
            }
        }
        return chain.Solve(horizon);
    }

    private RareTruth Unrepaired()
    {
        int units = 4 + random.Next(3);
        double[] rates = FailureRates(units);
        SmallChain chain = Voting(units, fatal: 3 + random.Next(2), isRepaired: false);
        for (int unit = 0; unit < units; unit++)
        {
            // Whatever its shape, a life has the cumulative hazard of its rate at the horizon.
            int shape = 1 + random.Next(3);
            double life = horizon * Math.Pow(rates[unit] * horizon, -1.0 / shape);
            string law = shape == 1
                ? Invariant($"\"failureRate\": {rates[unit]}")
                : Invariant($"\"life\": \"weibull({shape}, {life})\"");
            Components.Add($$"""{"name": "{{Unit(unit)}}", {{law}}}""");
            AddLocalMoves(chain, 2, units, unit, [(0, 1, rates[unit])], time => shape * Math.Pow(time / horizon, shape - 1));
        }
        return chain.Solve(horizon);
    }

    /// <summary>
    /// Units in parallel. Each is down at t if it failed within one repair time of it, which is right to a share of about its
    /// unavailability. A second failure of the system follows the first with about that probability, too.
    /// </summary>
    private RareTruth FixedRepairs()
    {
        const int Steps = 20_000;
        const double MostUnavailability = 5e-4;
        int units = 2 + random.Next(2);
        double[] repairs = RepairTimes(units);
        double[] rates = Array.ConvertAll(FailureRates(units), rate => Math.Min(rate, MostUnavailability / repairs.Max()));
        Condition = $"{Sum(units)} > 0";
        for (int unit = 0; unit < units; unit++)
        {
            Components.Add(Invariant(
                $$"""{"name": "{{Unit(unit)}}", "failureRate": {{rates[unit]}}, "repair": {{repairs[unit]}}}"""));
        }

        double downtime = 0, failures = 0, h = horizon / Steps;
        for (int step = 0; step < Steps; step++)
        {
            double all = 1, frequency = 0;
            for (int unit = 0; unit < units; unit++)
            {
                double window = Math.Min((step + 0.5) * h, repairs[unit]);
                all *= rates[unit] * window;
                frequency += 1 / window;
            }
            downtime += all * h;
            failures += all * frequency * h;
        }
        return new(failures, downtime, failures);
    }
}
