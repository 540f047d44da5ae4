using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability;

/// <summary>A model, a saved file or a request cannot be used as given. The message names the place and the cause.</summary>
public sealed class ModelException : Exception
{
    /// <summary>For a reader of another format, whose faults then read as those of the built-in ones do.</summary>
    /// <param name="cause">What is wrong, worded to follow the place and a colon.</param>
    /// <param name="file">The file at fault, if there is one.</param>
    /// <param name="line">The line at fault, counted from 1, if it is known.</param>
    public ModelException(string cause, string? file = null, int? line = null)
        : this(new SourceLocation(file, line ?? 0), cause)
    {
    }

    internal ModelException(SourceLocation location, string cause)
        : base(location.Prefix + Mention.Plain(cause))
    {
        File = location.File;
        Line = location.Line > 0 ? location.Line : null;
        MarkedCause = cause;
        MarkedMessage = location.Prefix + cause;
    }

    /// <summary>The file at fault, if there is one.</summary>
    public string? File { get; }

    /// <summary>The line at fault, counted from 1, if it is known.</summary>
    public int? Line { get; }

    /// <summary>The message without the place.</summary>
    public string Cause => Mention.Plain(MarkedCause);

    /// <summary>The same, with each <see cref="Mention"/> still marked.</summary>
    internal readonly string MarkedCause;

    internal readonly string MarkedMessage;
}
