using System.Diagnostics;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Equipment;
using MssPinn.Reliability.Formats.Explicit;
using MssPinn.Reliability.Formats.Galileo;
using MssPinn.Reliability.Formats.Json;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Matrices;
using MssPinn.Reliability.Formats.OpenPsa;
using MssPinn.Reliability.Formats.Prism;
using MssPinn.Reliability.Formats.Spreadsheets;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats;

/// <summary>All that is needed to make a model again, with no access to the disk.</summary>
/// <param name="Format">Which reader to use. A builder's model has the JSON that says the same. Null for a matrix.</param>
/// <param name="Files">The model's file, then any that lay beside it and belong to it.</param>
/// <param name="Options">What the user added or changed.</param>
internal sealed record ModelSource(ModelFormat? Format, IReadOnlyList<SourceFile> Files, LoadOptions Options)
{
    /// <summary>What stands in the place of a format and files, for a chain that was given as a matrix.</summary>
    public MatrixChain? Matrix { get; private init; }

    /// <summary>A JSON model's parsed file, kept so that other values can be tried without parsing it again.</summary>
    public Element? Tree;

    /// <summary>Whether the PRISM language is read as it was for files of version 1, from one of which the model came.</summary>
    public bool ReadsAsVersion1 { get; init; }

    /// <summary>Whether a person chose the states' names, rather than a program that numbered or explored them.</summary>
    public bool NamesStates => Format is ModelFormat.Json or ModelFormat.Spreadsheet || Matrix?.Options.StateNames is not null;

    public static ModelSource Of(MatrixChain matrix) =>
        new(null, [], new() { MaxStates = matrix.Options.MaxStates }) { Matrix = matrix };

    /// <summary>The same files under other options.</summary>
    public ModelSource With(LoadOptions options)
    {
        if (Format == ModelFormat.Json)
            Tree ??= ElementReader.Read(Files[0]);
        return this with { Options = options };
    }

    /// <summary>The inverse of <see cref="ToJson"/>.</summary>
    /// <exception cref="ModelException">The JSON is not of that form.</exception>
    public static ModelSource FromJson(byte[] utf8, string? path) => SourceJson.Read(new SourceFile(path, utf8));

    /// <summary>One JSON object in UTF-8, for a saved solution to hold.</summary>
    public byte[] ToJson() => SourceJson.Write(this);

    /// <exception cref="ModelException">The files are not a valid model, or do not fit the options.</exception>
    public Model Build(CancellationToken cancellation = default)
    {
        try
        {
            if (Options.Include.Count > 0 && (Format != ModelFormat.OpenPsa || Files.Count <= Options.Include.Count))
                throw new ModelException($"{Mention.Include} adds files to an Open-PSA model that is read from its own file.");
            Model model = Read(cancellation);
            if (Options.Top is not null && model.TopEvent is null)
                throw model.Location.Error($"{Mention.Top} names a gate of a fault tree, and this model is not one.");
            model.Source = this;
            return model;
        }
        catch (ModelException) when (Files is [SourceFile file, ..] && ForeignFormats.ByContent(file) is ModelException foreign)
        {
            throw foreign;
        }
    }

    private Model Read(CancellationToken cancellation) => Format switch
    {
        ModelFormat.Json => ReadJson(Tree ?? ElementReader.Read(Files[0])),
        ModelFormat.Spreadsheet when EquipmentList.IsOne(Files[0]) && !SpreadsheetReader.MeansChain(Files[0]) =>
            ListedPlant.ReadAlone(Files[0], Options),
        ModelFormat.Spreadsheet => SpreadsheetReader.Read(Files[0], Options),
        ModelFormat.Prism => PrismReader.Read(Files[0], Options, ReadsAsVersion1, cancellation),
        ModelFormat.Explicit => ExplicitReader.Read(Files, Options, cancellation),
        ModelFormat.Drn => DrnReader.Read(Files[0], Options, cancellation),
        ModelFormat.OpenPsa => OpenPsaReader.Read(Files, Options, cancellation),
        ModelFormat.Galileo => GalileoReader.Read(Files[0], Options, cancellation),
        null => BuildMatrix(),
        _ => throw new UnreachableException(),
    };

    // Any equipment list comes first, and then any sheet of the demand.
    private Model ReadJson(Element root) => Files.Count > 1 && ListedPlant.SheetOf(root) is not null
        ? ListedPlant.Read(root, Files[0].Title, Options, Files[1], Files.ElementAtOrDefault(2))
        : JsonModelReader.Read(root, Files[0].Title, Options, Files.ElementAtOrDefault(1));

    private Model BuildMatrix()
    {
        SingleChain.RefuseParameters(Options, new(null, []));
        return Matrix!.ToModel();
    }
}
