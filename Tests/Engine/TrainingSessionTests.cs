using MssPinn.Engine;

namespace MssPinn.Tests.Engine;

public sealed class TrainingSessionTests
{
    [Fact]
    public void Data_that_does_not_fit_the_tape_is_refused_and_changes_nothing()
    {
        var tape = new Tape(new Mlp(1, [], 1));
        Node t = tape.Time(0, 1), y = tape.Apply(t);
        tape.AddTask("zero", y);
        using TrainingSession session = Trainer.Start(tape, new() { InitialWeights = [2, 0] });

        Assert.Contains("2 rows of 1", Assert.Throws<ArgumentException>(() => session.Replace(t, [1])).Message);
        Assert.Contains("finite", Assert.Throws<ArgumentException>(() => session.Replace(t, [5, double.NaN])).Message);
        Assert.Contains("computed", Assert.Throws<ArgumentException>(() => session.Replace(y, [1, 2])).Message);
        Assert.Contains("not on the tape", Assert.Throws<ArgumentException>(() => session.Replace(tape.Time(3), [1])).Message);
        session.Advance();
        Assert.Equal([2], session.Losses);
    }

    [Fact]
    public void A_loss_that_is_not_finite_ends_the_session_with_the_weights_before_it()
    {
        var tape = new Tape(new Mlp(1, [], 1));
        Node t = tape.Time(1);
        tape.AddTask("root", tape.Apply(t) - t.Sqrt());
        using TrainingSession session = Trainer.Start(tape);
        session.Advance(2);
        double[] before = session.ToNetwork().Weights.ToArray();

        session.Replace(t, [-1]);
        session.Advance(2);

        Assert.True(session.HasDiverged);
        Assert.Equal(2, session.Iteration);
        Assert.Equal(before, session.ToNetwork().Weights.ToArray());
    }
}
