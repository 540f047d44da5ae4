namespace MssPinn.Reliability.Models.Uncertainty;

/// <summary>What a parameter does in one place of a model.</summary>
internal enum ParameterRole
{
    /// <summary>Its value has gone into a number, such as a probability or a delay.</summary>
    Value,

    /// <summary>Its value has gone into a time or a level whose formula is not kept, such as a period or a performance.</summary>
    Frame,

    /// <summary>Its value has gone into a number of copies.</summary>
    Count,

    /// <summary>Its value has gone into the horizon.</summary>
    Horizon,

    /// <summary>It stays a symbol in the terms of Q.</summary>
    Rate,

    /// <summary>It stays a symbol in the terms of Q, as a branch's probability. Another value must be checked again.</summary>
    Branch,

    /// <summary>It sets the distribution of another parameter.</summary>
    Distribution,
}

/// <summary>A place where a model file names a parameter. Of those with the same role and component, the first is kept.</summary>
/// <param name="Parameter">As written, so perhaps a derived one: see <see cref="Model.WithSources"/>.</param>
/// <param name="Role">What it does there.</param>
/// <param name="Component">The name of the chain, or null for the model as a whole.</param>
/// <param name="What">How messages name the place.</param>
internal sealed record ParameterUse(string Parameter, ParameterRole Role, string? Component, string What);
