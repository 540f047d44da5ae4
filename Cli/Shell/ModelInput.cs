using System.CommandLine;
using MssPinn.Cli.Commands;
using MssPinn.Cli.Workbooks;
using MssPinn.Reliability;

namespace MssPinn.Cli.Shell;

/// <summary>Reads the model that a command line names.</summary>
internal static class ModelInput
{
    /// <summary>The argument and the options that say which model is meant.</summary>
    public static Symbol[] Symbols =>
        [Shared.Model, Shared.Set, Shared.Up, Shared.Down, Shared.Initial, Shared.Top, Shared.Include, Shared.MaxStates];

    public static LoadOptions LoadOptions(this Invocation invocation)
    {
        var options = new LoadOptions
        {
            Up = invocation.Get(Shared.Up),
            Down = invocation.Get(Shared.Down),
            Initial = invocation.Get(Shared.Initial),
            Top = invocation.Get(Shared.Top),
            Include = invocation.Get(Shared.Include) ?? [],
            WorkbookReader = Workbook.Read,
        };
        if (invocation.Get(Shared.MaxStates) is int limit)
            options = options with { MaxStates = limit };
        return invocation.Get(Shared.Set) is { } texts ? options with { Values = Values(texts) } : options;
    }

    /// <param name="invocation">Names a file, or else a built-in model.</param>
    /// <param name="options">In place of those on the command line.</param>
    public static Model LoadModel(this Invocation invocation, LoadOptions? options = null)
    {
        string path = invocation.Get(Shared.Model);
        options ??= invocation.LoadOptions();
        Model model = !Path.HasExtension(path) && !File.Exists(path) && BuiltInModels.Find(path) is string file
            ? BuiltInModels.Load(file, options)
            : Model.Load(path, options, invocation.Cancellation);
        if (model.VaryingDemand?.FilePath is string sheet)
            invocation.Protect(sheet);
        if (model.EquipmentListPath is string list)
            invocation.Protect(list);
        foreach (string included in options.Include)
            invocation.Protect(included);
        return model;
    }

    /// <summary>The mission time: that of --horizon, or else the model's.</summary>
    public static double Horizon(this Invocation invocation, Model model) => invocation.Get(Shared.Horizon) ?? model.Horizon
        ?? throw new ModelException("the model has no horizon; give the mission time with --horizon.", model.FilePath);

    /// <summary>The value of a parameter or constant, as an option gives it.</summary>
    public static double Value(string option, string text) =>
        bool.TryParse(text, out bool flag) ? (flag ? 1 : 0) : Define.Real(option, text, "a number, true or false", _ => true);

    private static Dictionary<string, double> Values(Dictionary<string, string> texts)
    {
        var values = new Dictionary<string, double>();
        foreach ((string name, string text) in texts)
            values[name] = Value($"--set {name}", text);
        return values;
    }
}
