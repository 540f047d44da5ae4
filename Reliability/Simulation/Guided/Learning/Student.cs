using MssPinn.Engine;
using MssPinn.Engine.Sampling;

namespace MssPinn.Reliability.Simulation.Guided.Learning;

/// <summary>
/// The network on its tape, which is recorded once and given a fresh batch of lessons for each task at every step.
/// </summary>
internal sealed class Student : IDisposable
{
    /// <summary>The tasks: the guide's own paths, and the states that it might otherwise never learn of.</summary>
    public static readonly string[] Tasks = ["paths", "ways"];

    // One tile of the SIMD backend.
    private const int BatchSize = 48;

    private readonly TrainingSession session;
    private readonly (Node Inputs, Node Outputs)[] batches;
    private readonly double[] rows, outputs = new double[BatchSize];
    private readonly int width;

    public Student(Mlp shape, TrainingOptions options)
    {
        width = shape.Inputs;
        rows = new double[BatchSize * width];
        var tape = new Tape(shape);
        batches = Array.ConvertAll(Tasks, task =>
        {
            Node inputs = tape.Inputs(width, rows), wanted = tape.Samples(inputs, outputs);
            tape.AddTask(task, tape.Apply(inputs) - wanted);
            return (inputs, wanted);
        });
        session = Trainer.Start(tape, options);
    }

    public float[] Weights => Array.ConvertAll(session.ToNetwork().Weights.ToArray(), weight => (float)weight);

    /// <summary>Takes Adam steps on lessons that are drawn from those of each task.</summary>
    public void Study(List<Lesson>[] lessons, int steps, SeededRandom random, CancellationToken cancellation)
    {
        for (int step = 0; step < steps && lessons.Any(own => own.Count > 0); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int task = 0; task < batches.Length; task++)
            {
                List<Lesson> own = lessons[task].Count > 0 ? lessons[task] : lessons[1 - task];
                Array.Clear(rows);
                for (int point = 0; point < BatchSize; point++)
                {
                    (var inputs, outputs[point]) = own[random.Next(own.Count)];
                    foreach ((int input, float amount) in inputs)
                        rows[(point * width) + input] = amount;
                }
                session.Replace(batches[task].Inputs, rows);
                session.Replace(batches[task].Outputs, outputs);
            }
            session.Advance(1, cancellation);
        }
    }

    public void Dispose() => session.Dispose();
}
