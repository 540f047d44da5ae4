using System.CommandLine.Parsing;

namespace MssPinn.Cli.Shell;

/// <summary>
/// Refuses, before any work is done, outputs that cannot be written or that would overwrite what is still needed.
/// </summary>
internal static class OutputFiles
{
    /// <summary>The one option that names an input.</summary>
    public const string PropertyFiles = "--properties";

    // What is read along with a file of explicit transitions.
    private static readonly string[] Companions = [".lab", ".sta", ".srew", ".trew"];

    public static bool IsStandardOutput(string path) => path is "-" or "/dev/stdout" or "/dev/fd/1";

    /// <param name="command">The command line.</param>
    /// <param name="sheet">One more input, which a model has turned out to name.</param>
    public static void Check(CommandResult command, string? sheet = null)
    {
        var earlier = new List<(string Option, string Path)>();
        foreach (SymbolResult given in command.Children)
        {
            if (given is not OptionResult { Option: ValueOption { HelpName: Define.OutputFile, Name: string name } })
                continue;
            string path = given.Tokens[0].Value;
            if (IsStandardOutput(path))
            {
                if (name != Shared.Output.Name)
                    throw new UsageException($"{name} needs a file, since standard output takes the result.");
                continue;
            }

            AtomicFile.CheckWritable(path);
            if (Inputs(command).Append(sheet).Any(input => File.Exists(input) && AtomicFile.IsSameFile(input, path)))
                throw new UsageException($"{name} {path} would overwrite the input. Choose another name.");
            if (earlier.Find(other => AtomicFile.IsSameFile(other.Path, path)).Option is string other && path != "/dev/null")
                throw new UsageException($"{other} and {name} name the same file, {path}.");
            earlier.Add((name, path));
        }
    }

    // After a workbook's name, # starts that of a sheet.
    private static IEnumerable<string> Inputs(CommandResult command) => command.Children
        .Where(given => given is ArgumentResult or OptionResult { Option.Name: PropertyFiles })
        .SelectMany(argument => argument.Tokens, (_, token) => token.Value)
        .SelectMany(path => path.EndsWith(".tra", StringComparison.OrdinalIgnoreCase)
            ? Companions.Select(extension => Path.ChangeExtension(path, extension)).Append(path)
            : [path, path[..Math.Max(0, path.LastIndexOf('#'))]]);
}
