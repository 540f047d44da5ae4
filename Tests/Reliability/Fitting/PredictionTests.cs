using System.Text;
using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Fitting;

public class PredictionTests
{
    private const double Z = 1.959963984540054;

    private static readonly FitCase Weibull =
        new("k=1 s=1", "0>1 after weibull(k, s)", "time,event\n30,1\n45,1\n60,1\n80,1\n95,1\n100,0\n100,0\n100,0");

    // With four failures, the logarithm of a constant rate has a standard error of a half.
    [Fact]
    public void A_constant_rate_has_limits_in_closed_form()
    {
        FitPredictions predictions =
            new FitCase("a=1", "0>1 a", "time,event,count\n50,1,4\n200,0,1").Fit().Predict([100, 0, 1e-9, 20_000]);
        double factor = Math.Exp(Z / 2);
        AssertNear(new(Math.Exp(-1), Math.Exp(-factor), Math.Exp(-1 / factor)), predictions.Reliability[0]);
        Assert.Equal(new(1, 1, 1), predictions.Reliability[1]);
        Assert.Equal(1e-11 * factor, 1 - predictions.Reliability[2].Low, 1e-15);
        Assert.Equal(-200 / factor, Math.Log(predictions.Reliability[3].High), 1e-3);
        AssertNear(Life(100, 0.5), predictions.Mttf);
        AssertNear(Life(-100 * Math.Log(0.9), 0.5), predictions.B10Life);
    }

    [Fact]
    public void The_limits_of_a_Weibull_life_allow_for_the_correlation()
    {
        ModelFit fit = Weibull.Fit();
        (double k, double s) = (fit["k"].Value, fit["s"].Value);
        double ofShape = fit["k"].StandardError!.Value / k, ofScale = fit["s"].StandardError!.Value / s;

        // log B10 = log s + c/k
        double c = Math.Log(-Math.Log(0.9)), byShape = -c / k * ofShape;
        double error =
            Math.Sqrt((byShape * byShape) + (ofScale * ofScale) + (2 * fit.Correlation("k", "s")!.Value * byShape * ofScale));
        AssertNear(Life(s * Math.Exp(c / k), error), fit.Predict([]).B10Life);
    }

    // Lifetimes cannot be fitted to this model, so its reliability comes from a solve.
    [Fact]
    public void Histories_with_a_delay_between_up_states_predict_too()
    {
        var wear = new FitCase("a=1", "0>1 after 10; 1>2 a", "id,time,state,count\nu,0,0,4\nu,10,1,\nu,110,2,") { Exact = "all" };
        FitPredictions predictions = wear.Fit().Predict([110]);
        AssertNear(new(Math.Exp(-1), Math.Exp(-Math.Exp(Z / 2)), Math.Exp(-Math.Exp(-Z / 2))), predictions.Reliability[0]);
        AssertNear(Life(110, 0.5 * 100 / 110), predictions.Mttf);
    }

    [Fact]
    public void Nothing_is_predicted_from_a_parameter_that_is_not_determined()
    {
        FitPredictions predictions = new FitCase("a=1", "0>1 a", "time,event\n50,0").Fit().Predict([10]);
        Assert.True(double.IsNaN(predictions.Reliability[0].Value) && double.IsNaN(predictions.Mttf.Low));
        Assert.Contains("no predictions", Assert.Single(predictions.Notes));
    }

    [Fact]
    public void A_saved_model_has_the_fits_correlations_and_keeps_those_of_other_parameters()
    {
        const string Uncertain = "{'value': 1, 'distribution': 'lognormal', 'errorFactor': 2}";
        Model model = Model.Parse($$"""
            {'correlations': [{'between': ['k', 'x'], 'value': 0.5}, {'between': ['x', 'y'], 'value': 0.25} /* kept */,],
             'parameters': {'k': {{Uncertain}}, 's': 1, 'x': {{Uncertain}}, 'y': {{Uncertain}} }, 'initial': 'up',
             'states': [{'name': 'up', 'up': true}, {'name': 'down', 'up': false}],
             'transitions': [{'from': 'up', 'to': 'down', 'after': 'weibull(k, s)'}]}
            """.Replace('\'', '"'));
        ModelFit fit = model.Fit(Records.FromText(Weibull.Text), Weibull.Options);
        using var saved = new MemoryStream();
        fit.WriteModel(saved);
        Correlation[] expected = [new("x", "y", 0.25), new("k", "s", fit.Correlation("k", "s")!.Value)];
        Assert.Equal(expected, Model.Parse(Encoding.UTF8.GetString(saved.ToArray())).Correlations);
        Assert.Equal(expected, fit.Model.Correlations);
    }

    private static Prediction Life(double value, double error) =>
        new(value, value * Math.Exp(-Z * error), value * Math.Exp(Z * error));

    private static void AssertNear(Prediction expected, Prediction actual)
    {
        Assert.Equal(1, actual.Value / expected.Value, 1e-6);
        Assert.Equal(1, actual.Low / expected.Low, 1e-4);
        Assert.Equal(1, actual.High / expected.High, 1e-4);
    }
}
