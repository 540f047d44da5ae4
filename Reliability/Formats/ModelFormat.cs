namespace MssPinn.Reliability;

/// <summary>The language in which a model is written.</summary>
public enum ModelFormat
{
    /// <summary>MssPinn's own model file (.json).</summary>
    Json,

    /// <summary>A list of transitions or a square matrix, as CSV or with tabs (.csv, .tsv).</summary>
    Spreadsheet,

    /// <summary>The PRISM language (.sm, .prism).</summary>
    Prism,

    /// <summary>The transitions that PRISM or Storm exports (.tra), whose labels and rewards are in other files.</summary>
    Explicit,

    /// <summary>Storm's DRN (.drn).</summary>
    Drn,

    /// <summary>A fault tree in Open-PSA's Model Exchange Format (.xml).</summary>
    OpenPsa,

    /// <summary>A static or dynamic fault tree in the Galileo format (.dft).</summary>
    Galileo,
}
