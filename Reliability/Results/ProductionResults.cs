using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Results;

/// <summary>The catalogue's entries on production that is lost, and on the crews and spares that restore it.</summary>
internal sealed class ProductionResults(Solution solution, ResultList list)
{
    public void Add()
    {
        list.Number(Measure.ProductionAvailability, () => solution.ProductionAvailability, _ => solution.ErrorOfProduction);
        Model model = solution.Model;
        if (list.Shows(Measure.Importance))
            AddShares(model);
        for (int crew = 0; list.Shows(Measure.Crews) && crew < model.Crews.Count; crew++)
        {
            Add(Measure.Crews, model.Crews[crew].Name, "busy", solution.CrewFigures[crew].Busy);
            Add(Measure.Crews, model.Crews[crew].Name, "waiting", solution.CrewFigures[crew].Waiting);
            Add(Measure.Crews, model.Crews[crew].Name, "meanWait", solution.CrewFigures[crew].MeanWait);
        }
        for (int spare = 0; list.Shows(Measure.Spares) && spare < model.Spares.Count; spare++)
        {
            Add(Measure.Spares, model.Spares[spare].Name, "waiting", solution.SpareFigures[spare].Waiting);
            Add(Measure.Spares, model.Spares[spare].Name, "meanWait", solution.SpareFigures[spare].MeanWait);
        }
    }

    private void AddShares(Model model)
    {
        MeasurePart part = MeasurePart.DeficiencyShare;
        for (int c = 0; c < model.Components.Count; c++)
        {
            string name = model.Components[c].Name;
            if (solution.DeficiencyShares is Figure[] shares)
                Add(Measure.Importance, name, part.Name, shares[c]);
            else if (solution.MarkedWhyNot(part) is string reason)
                list.Reasons[$"{Measure.Importance.Name()}.{name}.{part.Name}"] = reason;
        }
    }

    private void Add(Measure measure, string owner, string name, Figure figure) =>
        list.Add(list.Part(measure, owner, name, figure.Value, figure.Error) with
        {
            Interval = figure.Interval is null ? null : _ => figure.Interval,
        });
}
