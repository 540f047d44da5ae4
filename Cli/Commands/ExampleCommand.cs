using System.CommandLine;
using MssPinn.Cli.Output;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Commands;

internal sealed class ExampleCommand() : CliCommand(
    "example", "List the built-in models, or print one to start from.", Example, Shared.Output)
{
    private static readonly Argument<string> Example = new("NAME")
    {
        Description = "The model to print. Without it, all are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public override ExitCode Run(Invocation invocation)
    {
        if (invocation.Get(Example) is { Length: > 0 } name)
        {
            string file = BuiltInModels.Find(name) ?? throw new UsageException(
                $"there is no built-in model '{name}'.{Define.Suggestion(name, BuiltInModels.Files().ConvertAll(Stem))} "
                + "'msspinn example' lists them.");
            invocation.Emit(stream => stream.Write(BuiltInModels.Read(file)));
        }
        else
        {
            invocation.Emit(Terminal.Text(List));
        }
        return ExitCode.Done;
    }

    private static void List(TextWriter writer)
    {
        var table = new TextTable("Name", "Format", "Model") { TextColumns = [0, 1, 2] };
        foreach (string file in BuiltInModels.Files().OrderBy(Stem, StringComparer.Ordinal))
            table.Add(Stem(file), Path.GetExtension(file), Summary(file));
        table.WriteTo(writer);
        writer.WriteLine();
        writer.WriteLine("'msspinn example NAME' prints one, and 'msspinn solve NAME' solves it.");
    }

    private static string Stem(string file) => Path.GetFileNameWithoutExtension(file);

    private static string Summary(string file)
    {
        if (file.EndsWith(".xml", StringComparison.Ordinal))
            return "A fault tree in Open-PSA's format";
        if (file.EndsWith(".dft", StringComparison.Ordinal))
            return "A dynamic fault tree in the Galileo format";
        if (file.EndsWith(".csv", StringComparison.Ordinal))
            return BuiltInModels.Load(file, new LoadOptions()).IsPlant ? "An equipment list" : "A spreadsheet of transitions";
        if (!file.EndsWith(".json", StringComparison.Ordinal))
            return "A model in the PRISM language";
        Model model = BuiltInModels.Load(file, new LoadOptions());
        return model.Name + (model.Parameters.Any(p => p.Distribution is not null) ? ", with uncertain rates" : "");
    }
}
