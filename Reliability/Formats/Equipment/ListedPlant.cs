using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats.Equipment;

/// <summary>Makes the model of an equipment list, by writing its rows into a model file's tree.</summary>
internal static class ListedPlant
{
    /// <summary>The list that a model's components name, or null if they name none.</summary>
    /// <exception cref="ModelException">The name leads out of the model's folder.</exception>
    public static string? SheetOf(Element root) =>
        root.Fields("the model", JsonModelReader.ModelKeys)["components"]?.SheetName("'components'");

    /// <summary>Reads a list that is the whole model. The size of each crew is a parameter of the same name.</summary>
    public static Model ReadAlone(SourceFile sheet, LoadOptions options)
    {
        var use = new ListUse(timeUnit: null, isSeries: true, hasParameters: false, IsWorkbook(sheet)) { IsAlone = true };
        var list = new EquipmentList(sheet, use);
        if (list.FirstSpare is SourceLocation spare)
        {
            throw spare.Error("a list alone says nothing of a spare's stock and lead time. Write a JSON model with "
                + "'spares', and the list's name as its 'components'.");
        }
        Member[] sizes = [.. list.Crews.Select(crew => new Member(crew, new(1.0), sheet.Location) { IsGenerated = true })];
        Element[] crews = [.. list.Crews.Select(crew => Element.Object(("name", crew), ("count", FormulaText.OfName(crew))))];
        if (list.Crews.Where(crew => !options.Values.ContainsKey(crew)).ToArray() is { Length: > 0 } single)
            list.Notes.Add($"Crews with one member: {Names.List(single)}. For more, set a crew's name with {Mention.Values}.");
        Member[] members = [new("parameters", new(sizes)), new("crews", new(crews))];
        return JsonModelReader.Read(WithRows(members, sheet.Location, list), sheet.Title, options, notes: list.Notes);
    }

    /// <summary>Reads a JSON model whose components are a list.</summary>
    public static Model Read(Element root, string defaultName, LoadOptions options, SourceFile sheet, SourceFile? demandSheet)
    {
        Fields fields = root.Fields("the model", JsonModelReader.ModelKeys);
        var list = new EquipmentList(sheet, new(
            fields["timeUnit"]?.Text("'timeUnit'"), isSeries: fields["structure"] is null,
            hasParameters: fields["parameters"] is not null, IsWorkbook(sheet)));
        Element whole = WithRows((Member[])root.Value!, root.Location, list);
        Model model = JsonModelReader.Read(whole, defaultName, options, demandSheet, list.Notes);
        model.EquipmentListPath = WorkbookPath.Split(sheet.Path ?? "").File;
        return model;
    }

    private static bool IsWorkbook(SourceFile sheet) => WorkbookPath.Matches(sheet.Path ?? "");

    // Without a structure the rows are in series, and the plant can give no more than its full output.
    private static Element WithRows(Member[] members, SourceLocation location, EquipmentList list)
    {
        var all = new Dictionary<string, Element>(StringComparer.OrdinalIgnoreCase);
        Array.ForEach(members, member => all[member.Key] = member.Value);
        all["components"] = new(list.Components, location);
        if (list.TimeUnit is string unit)
            all.TryAdd("timeUnit", new(unit, location));
        if (!all.ContainsKey("structure"))
        {
            all["structure"] = new($"min(1, {string.Join(", ", list.Tags.Select(FormulaText.OfName))})", location);
            all.TryAdd("demand", new(1.0, location));
        }
        return new(all.Select(pair => new Member(pair.Key, pair.Value)).ToArray(), location);
    }
}
