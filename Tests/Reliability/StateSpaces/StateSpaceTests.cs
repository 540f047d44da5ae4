using System.Text;
using MssPinn.Reliability;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Formats.Prism.Exploring;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Tests.Reliability.StateSpaces;

public sealed class StateSpaceTests
{
    private const string Program = """
        ctmc
        module a x : [0..2]; [go] x < 2 -> 2 : (x' = x + 1) + 3 : (x' = 2); [] x > 0 -> 7 * (y + 1) : (x' = 0); endmodule
        module b y : [0..2]; [go] true -> 5 : (y' = x + 1); [go] y = 0 -> 1 : true; [] y = 2 -> 11 : (y' = 1); endmodule
        """;

    [Fact]
    public void Outcomes_cover_a_step_whose_later_questions_depend_on_earlier_answers()
    {
        var outcomes = new Outcomes();
        var found = new Dictionary<int, double>();
        int[] shares = [0, 0];
        do
        {
            int failed = -1;
            if (outcomes.Pick([0.25, 0.75]) == 1)
            {
                outcomes.Share(2, [0.1, 0.9], shares);
                failed = shares[0];
            }
            found.Add(failed, Math.Round(outcomes.Probability, 12));
        }
        while (outcomes.MoveNext());

        Assert.Equal(new() { [-1] = 0.25, [2] = 0.0075, [1] = 0.135, [0] = 0.6075 }, found);
    }

    [Fact]
    public void The_parts_of_a_PRISM_model_make_the_moves_that_exploring_finds_and_name_all_that_they_affect()
    {
        PrismSpace space = Prism();
        var table = new StateTable(space.Variables);
        Assert.True(new Explorer(space, table, default).Run());
        Assert.Equal(8, table.Count);

        for (int state = 0; state < table.Count; state++)
        {
            table.Load(state, space);
            var explored = new RatesTo(space, table);
            space.Expand(explored);
            var taken = new RatesTo(space, table);
            for (int part = 0; part < space.PartCount; part++)
                TakeEveryOutcome(space, part, taken);

            Assert.All(explored.Rates.Zip(taken.Rates), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2000)]
    public void The_table_numbers_states_as_they_come_and_gives_them_back(int variables)
    {
        var space = new Counters(variables);
        var table = new StateTable(space.Variables);
        Assert.True(new Explorer(space, table, default).Run());

        Assert.Equal(variables + 1, table.Count);
        var values = new int[variables];
        table.Read(variables, values);
        Assert.Equal([.. Enumerable.Repeat(-1, variables - 1), 5], values);
        Assert.InRange(table.Bytes, 0, 16 * table.Count);
    }

    private static void TakeEveryOutcome(StateSpace space, int part, RatesTo taken)
    {
        List<Move>[] before = AllMoves(space);
        foreach (Move move in before[part])
        {
            var outcomes = new Outcomes();
            do
            {
                space.Commit();
                space.Take(part, move.Id, outcomes);
                taken.Add(move with { Weight = move.Weight * outcomes.Probability });
                List<Move>[] after = AllMoves(space);
                Assert.All(
                    before.Index(), p => Assert.True(space.Stale.Contains(p.Index) || p.Item.SequenceEqual(after[p.Index])));
                space.Undo();
            }
            while (outcomes.MoveNext());
        }
    }

    private static List<Move>[] AllMoves(StateSpace space)
    {
        List<Move>[] moves = Array.ConvertAll(new int[space.PartCount], _ => new List<Move>());
        for (int part = 0; part < moves.Length; part++)
            space.ListMoves(part, moves[part]);
        return moves;
    }

    private static PrismSpace Prism()
    {
        var file = new SourceFile("m.sm", Encoding.UTF8.GetBytes(Program));
        var options = new LoadOptions();
        ModelSyntax syntax = ModelParser.Parse(file, null);
        BoundModel model = new ModuleBinder(syntax, new(syntax, options, file.Location), []).Bind();
        return new PrismSpace(model, [0, 0], null, options, file.Location);
    }

    private sealed class RatesTo(StateSpace space, StateTable table) : ISuccessors
    {
        public double[] Rates { get; } = new double[table.Count];

        public bool Add(Move move)
        {
            Rates[table.Number(space)] += move.Weight;
            return true;
        }
    }

    /// <summary>Any one variable may leave its lowest value, and then nothing moves.</summary>
    private sealed class Counters(int count) : StateSpace([.. Enumerable.Repeat(new VariableRange(-1, 5), count)], 1)
    {
        public override double Performance => 0;

        public override void Start(IChance chance)
        {
        }

        public override void ListMoves(int part, List<Move> moves)
        {
            if (!Values.Contains(5))
                moves.AddRange(Enumerable.Range(0, Values.Length).Select(variable => new Move(variable, 1)));
        }

        public override void Take(int part, int move, IChance chance) => Set(move, 5);
    }
}
