using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MssPinn.Tests.Architecture;

/// <summary>The library can do what the command does only as long as the command takes no private way in.</summary>
public sealed class CommandSurfaceTests
{
    /// <summary>The files of reproduce, check-gradients and bench, which examine the methods themselves.</summary>
    private static readonly string[] Exempt =
    [
        "Commands/ReproduceCommand.cs", "Reproduction/", "Commands/CheckGradientsCommand.cs", "Devices/GradientOutput.cs",
        "Commands/BenchCommand.cs", "Devices/BenchOutput.cs",
    ];

    /// <summary>Types that write text and files, and solve nothing.</summary>
    private static readonly string[] Utilities =
    [
        "AtomicFile", "CellAddress", "CsvWriter", "Digits", "Json", "Mention", "PlainText", "Spelling", "StatusNames", "TimeGrid",
    ];

    /// <summary>Twins of public members, which differ only in how their messages name options.</summary>
    private static readonly string[] Wording =
        ["MarkedMessage", "MarkedNotes", "MarkedModelWarnings", "ResolveMentions", "WriteJsonWith"];

    [Fact]
    public void The_command_uses_only_the_public_surface_of_the_library()
    {
        Dictionary<string, string> sources = SourceGraph.Sources("Cli");
        sources["Probe.cs"] = "static class Probe { static object Of(MssPinn.Reliability.Solution solution) => solution.Runs; }";
        CSharpCompilation command = SourceGraph.Compile("msspinn", sources);

        string[] found =
        [
            .. SourceGraph.Mentions(command)
                .Where(mention => mention.Symbol.ContainingAssembly?.Name == "MssPinn.Reliability" && !IsPublic(mention.Symbol))
                .Where(mention => !IsShared(mention.Symbol))
                .Where(mention => !Exempt.Any(start => mention.File.StartsWith(start, StringComparison.Ordinal)))
                .Select(mention => $"{mention.File} uses {mention.Symbol}")
                .Order(),
        ];

        Assert.True(found is ["Probe.cs uses MssPinn.Reliability.Solution.Runs"], string.Join('\n', found));
    }

    private static bool IsPublic(ISymbol? symbol) =>
        symbol is null || (symbol.DeclaredAccessibility == Accessibility.Public && IsPublic(symbol.ContainingType));

    private static bool IsShared(ISymbol symbol) =>
        Utilities.Contains((symbol.ContainingType ?? symbol).Name) || Wording.Contains(symbol.Name);
}
