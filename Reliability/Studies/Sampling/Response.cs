using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Studies.Sampling;

/// <summary>A measure at a time. One that holds for the whole mission has the time zero.</summary>
internal readonly record struct Question(Measure Measure, double Time)
{
    /// <summary>Which of the measure's results, if it is the rewards.</summary>
    public StudiedResult? Reward { get; private init; }

    public bool VariesWithTime => Reward?.VariesWithTime ?? MeasureTraits.Of(Measure).VariesWithTime;

    public string Key => Reward?.Key ?? MeasureTraits.Of(Measure).Name;

    public static Question Of(StudiedResult result, double time) =>
        new(result.Measure, result.VariesWithTime ? time : 0) { Reward = result.Measure == Measure.Rewards ? result : null };

    public static Question[] All(IEnumerable<StudiedResult> results, IEnumerable<double> times) =>
        [.. results.SelectMany(_ => times, Of).Distinct()];

    public static Question Of(Measure measure, double time) => new(measure, MeasureTraits.Of(measure).VariesWithTime ? time : 0);

    public static Question[] All(IEnumerable<Measure> measures, IEnumerable<double> times) =>
        [.. measures.SelectMany(_ => times, Of).Distinct()];

    public double AnswerOf(Solution solution) => !solution.Has(Measure) ? double.NaN : Measure switch
    {
        Measure.MeanAvailability => solution.MeanAvailability,
        Measure.MeanUnavailability => solution.MeanUnavailability,
        Measure.ExpectedFailures => solution.ExpectedFailures,
        Measure.Mttf => solution.Mttf,
        Measure.MeanFailureFrequency => solution.MeanFailureFrequency,
        Measure.RiskReduction => solution.RiskReduction,
        Measure.ExpectedDowntime => solution.ExpectedDowntime,
        Measure.TotalDeficiency => solution.TotalDeficiency,
        Measure.ProductionAvailability => solution.ProductionAvailability,
        _ => solution.Value(Measure, Time),
    };
}

/// <summary>How a model's measures depend on its uncertain parameters. A study is written against this alone.</summary>
internal abstract class Response(ParameterRange[] box)
{
    /// <summary>The step of a difference: a share of the value, or of half the range where that includes zero.</summary>
    protected virtual double Step => 1e-3;

    public ParameterRange[] Box => box;

    /// <summary>One row, with every parameter at the value that a single solve uses.</summary>
    public Matrix StatedValues()
    {
        var stated = new Matrix(1, box.Length);
        for (int i = 0; i < box.Length; i++)
            stated[0, i] = box[i].Value;
        return stated;
    }

    /// <returns>A row for each question, with a column for each row of values.</returns>
    public abstract Matrix Answer(Question[] questions, Matrix values, Effort effort);

    /// <returns>A row for each question, with a column for each parameter. By default they are central differences.</returns>
    public virtual Matrix Derivatives(Question[] questions, double[] values, Effort effort)
    {
        Matrix beside = OneAtATime(values, (i, side) =>
            Math.Clamp(values[i] + (side * Step * (box[i].HasLogScale ? values[i] : box[i].HalfWidth)), box[i].Min, box[i].Max));
        Matrix answers = Answer(questions, beside, effort), derivatives = new(questions.Length, box.Length);
        for (int question = 0; question < questions.Length; question++)
        {
            for (int i = 0; i < box.Length; i++)
            {
                double rise = answers[question, (2 * i) + 1] - answers[question, 2 * i];
                derivatives[question, i] = rise / (beside[(2 * i) + 1, i] - beside[2 * i, i]);
            }
        }
        return derivatives;
    }

    /// <summary>Two rows for each parameter, in which it alone is moved: to the side −1, then to the side 1.</summary>
    public static Matrix OneAtATime(double[] values, Func<int, int, double> moved)
    {
        var rows = new Matrix(2 * values.Length, values.Length);
        for (int row = 0; row < rows.Rows; row++)
        {
            values.CopyTo(rows.Row(row));
            rows[row, row / 2] = moved(row / 2, row % 2 == 0 ? -1 : 1);
        }
        return rows;
    }
}
