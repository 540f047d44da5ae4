using System.Text;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>The options that the model was read with, and the values that <c>With</c> has set since.</summary>
    public LoadOptions LoadOptions => Source?.Options.Snapshot() ?? new();

    /// <summary>What rebuilds this model. Null only for one that was put together from internal parts.</summary>
    internal ModelSource? Source;

    /// <summary>Reads a model file, whose extension tells its format.</summary>
    /// <param name="path">
    /// JSON (.json), a spreadsheet (.csv, .tsv), the PRISM language (.sm, .prism), an export of PRISM (.tra) or Storm (.drn),
    /// or a fault tree (.xml, .dft).
    /// A workbook (.xlsx, or .xlsx#SHEET) needs <see cref="LoadOptions.WorkbookReader"/>.
    /// </param>
    /// <param name="options">What to add to the file or change in it.</param>
    /// <param name="cancellationToken">Stops the reading of a large model.</param>
    /// <exception cref="ModelException">The file cannot be read, is not a valid model, or does not fit the options.</exception>
    public static Model Load(string path, LoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return ModelFiles.Open(path, (options ?? new()).Snapshot()).Build(cancellationToken);
    }

    /// <summary>Reads a model from the text of a JSON model file. <see cref="FromText"/> reads any format.</summary>
    /// <exception cref="ModelException">The text is not a valid model, or does not fit the options.</exception>
    public static Model Parse(string json, LoadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(json);
        var file = new SourceFile(null, Encoding.UTF8.GetBytes(json.TrimStart('\uFEFF')));
        return new ModelSource(ModelFormat.Json, [file], (options ?? new()).Snapshot()).Build();
    }
}
