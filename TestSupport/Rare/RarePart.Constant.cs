using static System.FormattableString;

namespace MssPinn.TestSupport.Rare;

// The kinds whose rates are constant.
internal sealed partial class RarePart
{
    private RareTruth SharingACrew()
    {
        int units = 4 + random.Next(3), members = 1 + random.Next(2);
        bool isShared = random.Next(2) == 0;
        double load = random.Next(2) * random.NextDouble();
        double[] rates = FailureRates(units), repairs = RepairTimes(units);
        int[] capacities = [.. rates.Select(_ => 2 + random.Next(3))];
        int demand = capacities.Sum() - capacities.OrderDescending().Take(2).Sum();
        Condition = Invariant($"{Sum(units)} >= {demand}");
        string policy = isShared ? "shared" : "preemptive";
        Crews.Add(Invariant($$"""{"name": "{{name}}", "count": {{members}}, "policy": "{{policy}}"}"""));

        var chain = new SmallChain(1 << units, state => capacities.Where((_, unit) => !IsFailed(state, unit)).Sum() < demand);
        for (int unit = 0; unit < units; unit++)
        {
            string failure = Move("up", "down", $"{rates[unit]}*(1 + {load}*({Sum(units, ".down")}))");
            AddUnit(unit, $"{failure}, {Move("down", "up", $"1/{repairs[unit]}", $", \"crew\": \"{name}\"")}", capacities[unit]);
            for (int state = 0; state < 1 << units; state++)
            {
                int jobs = int.PopCount(state), ahead = int.PopCount(state % (1 << unit));
                double speed = isShared ? Math.Min(1, (double)members / jobs) : ahead < members ? 1 : 0;
                double rate = IsFailed(state, unit) ? speed / repairs[unit] : rates[unit] * (1 + (load * jobs));
                chain.Add(state, state ^ (1 << unit), rate);
            }
        }
        return chain.Solve(horizon);
    }

    private RareTruth Wearing()
    {
        const int States = 3;
        int units = 3 + random.Next(2), demand = units - 1;
        double[] rates = FailureRates(units), repairs = RepairTimes(units);
        Condition = Invariant($"{Sum(units)} >= {demand}");
        var chain = new SmallChain(
            Power(States, units), state => Enumerable.Range(0, units).Sum(unit => 2 - Digit(state, States, unit)) < demand);
        string[] names = ["good", "worn", "failed"];
        for (int unit = 0; unit < units; unit++)
        {
            (int From, int To, double Rate)[] moves =
            [
                (0, 1, 3 * rates[unit]), (0, 2, rates[unit] * LogUniform(0.01, 0.3)), (1, 2, LogUniform(1e-4, 1e-2)),
                (1, 0, 0.3 / repairs[unit]), (2, 0, 1 / repairs[unit]),
            ];
            IEnumerable<string> transitions = moves.Select(move => Move(names[move.From], names[move.To], $"{move.Rate}"));
            Components.Add($$"""
                {"name": "{{Unit(unit)}}", "initial": "good", "states": [{"name": "good", "performance": 2},
                  {"name": "worn", "performance": 1}, {"name": "failed", "performance": 0}],
                 "transitions": [{{string.Join(", ", transitions)}}]}
                """);
            AddLocalMoves(chain, States, units, unit, moves);
        }
        return chain.Solve(horizon);
    }

    private RareTruth Erlang()
    {
        // Two phases of life, and two of repair.
        const int Phases = 4, Units = 3;
        int fatal = 2 + random.Next(2);
        double[] rates = FailureRates(Units), repairs = RepairTimes(Units);
        Condition = Invariant($"{Sum(Units)} > {Units - fatal}");
        var chain = new SmallChain(
            Power(Phases, Units), state => Enumerable.Range(0, Units).Count(unit => Digit(state, Phases, unit) >= 2) >= fatal);
        for (int unit = 0; unit < Units; unit++)
        {
            double wear = 2 * rates[unit], work = 2 / repairs[unit];
            Components.Add(Invariant(
                $$"""{"name": "{{Unit(unit)}}", "life": "gamma(2, {{1 / wear}})", "repair": "gamma(2, {{1 / work}})"}"""));
            AddLocalMoves(chain, Phases, Units, unit, [(0, 1, wear), (1, 2, wear), (2, 3, work), (3, 0, work)]);
        }

        // Its MTTF may be as short as a few lives, and then those of parts in series do not combine as rates do.
        return chain.Solve(horizon) with { Mttf = null };
    }

    private RareTruth Standby()
    {
        int units = 3 + random.Next(2);
        double rate = FailureRates(1)[0], repair = RepairTimes(1)[0], refusal = Math.Min(0.05, scale * LogUniform(30, 300));
        Condition = $"{name} > 0";
        Components.Add(Invariant($$"""
            {"name": "{{name}}", "count": {{units}}, "duty": 1, "failureRate": {{rate}}, "mttr": {{repair}},
             "startFailure": {{refusal}}}
            """));

        // A state is the number of units that are down. After a failure, the others are tried in turn.
        var chain = new SmallChain(units + 1, state => state == units);
        for (int state = 0; state < units; state++)
        {
            for (int next = state + 1; next <= units; next++)
                chain.Add(state, next, rate * Math.Pow(refusal, next - state - 1) * (next < units ? 1 - refusal : 1));
            chain.Add(state + 1, state, (state + 1) / repair * (state + 1 == units ? 1 - refusal : 1));
        }
        return chain.Solve(horizon);
    }

    private RareTruth Shocked()
    {
        const int Units = 4;
        double[] rates = FailureRates(Units), repairs = RepairTimes(Units);
        double hit = random.NextDouble(0.3, 1);
        SmallChain chain = Voting(Units, fatal: 3);
        for (int unit = 0; unit < Units; unit++)
        {
            AddUnit(unit, $"{Move("up", "down", $"{rates[unit]}")}, {Move("down", "up", $"1/{repairs[unit]}")}");
            AddLocalMoves(chain, 2, Units, unit, [(0, 1, rates[unit]), (1, 0, 1 / repairs[unit])]);
        }

        double fatalShare = Math.Pow(hit, Units) + (Units * Math.Pow(hit, Units - 1) * (1 - hit));
        double rate = LogUniform(0.5, 5) * chain.Solve(horizon).Unreliability / horizon / fatalShare;
        IEnumerable<string> moves = Enumerable.Range(0, Units).Select(unit =>
            Invariant($$"""{"component": "{{Unit(unit)}}", "from": "up", "to": "down", "probability": {{hit}}}"""));
        CommonCauses.Add(Invariant($$"""{"name": "{{name}}", "rate": {{rate}}, "moves": [{{string.Join(", ", moves)}}]}"""));
        for (int state = 0; state < 1 << Units; state++)
        {
            for (int struck = 0; struck < 1 << Units; struck++)
            {
                int count = int.PopCount(struck);
                chain.Add(state, state | struck, rate * Math.Pow(hit, count) * Math.Pow(1 - hit, Units - count));
            }
        }
        return chain.Solve(horizon);
    }

    private RareTruth Stormy()
    {
        const int Units = 4, Storm = 1 << Units;
        double[] rates = FailureRates(Units), repairs = RepairTimes(Units);
        double length = LogUniform(20, 100), fury = LogUniform(1e-3, 1e-2) / scale;
        SmallChain Chain(double onset)
        {
            SmallChain chain = Voting(Units, fatal: 3, furtherBits: 1);
            for (int state = 0; state < 2 * Storm; state++)
            {
                chain.Add(state, state ^ Storm, state < Storm ? onset : 1 / length);
                for (int unit = 0; unit < Units; unit++)
                {
                    double failure = rates[unit] * (state < Storm ? 1 : fury);
                    chain.Add(state, state ^ (1 << unit), IsFailed(state, unit) ? 1 / repairs[unit] : failure);
                }
            }
            return chain;
        }

        // What storms add is in proportion to their rate, while that is small.
        double calm = Chain(0).Solve(horizon).Unreliability, trial = 1e-3 / horizon;
        double onset = trial * LogUniform(0.5, 5) * calm / (Chain(trial).Solve(horizon).Unreliability - calm);
        Components.Add(Invariant($$"""{"name": "{{name}}Calm", "failureRate": {{onset}}, "mttr": {{length}}}"""));
        for (int unit = 0; unit < Units; unit++)
        {
            string failure = Move("up", "down", $"{rates[unit]}*if({name}Calm.down, {fury}, 1)");
            AddUnit(unit, $"{failure}, {Move("down", "up", $"1/{repairs[unit]}")}");
        }
        return Chain(onset).Solve(horizon);
    }

    /// <summary>Moves of one unit that take no notice of the others. A state has a digit for each unit.</summary>
    private static void AddLocalMoves(
        SmallChain chain, int radix, int units, int unit, (int From, int To, double Rate)[] moves,
        Func<double, double>? law = null)
    {
        for (int state = 0; state < Power(radix, units); state++)
        {
            foreach ((int from, int to, double rate) in moves)
            {
                if (Digit(state, radix, unit) == from)
                    chain.Add(state, state + ((to - from) * Power(radix, unit)), rate, law);
            }
        }
    }
}
