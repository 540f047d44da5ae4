using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Uncertainty;
using static System.FormattableString;

namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>The names of the parameters that set a count, a duty or a stock, directly or through a derived one.</summary>
    public IReadOnlyList<string> CountParameters
    {
        get
        {
            HashSet<string> names = ParametersIn(use => use.Role == ParameterRole.Count);
            return [.. Parameters.Select(parameter => parameter.Name).Where(names.Contains)];
        }
    }

    /// <summary>Where a JSON model names its parameters. Other formats list none: theirs are in rates and rewards.</summary>
    internal IReadOnlyList<ParameterUse> Uses { get; init; } = [];

    /// <summary>Of all the parameters, derived ones too.</summary>
    internal Dictionary<string, double> ParameterValues() => Parameters.ToDictionary(p => p.Name, p => p.Value);

    /// <summary>The parameters that bear on some of the <see cref="Uses"/>, directly or through derived ones.</summary>
    internal HashSet<string> ParametersIn(Func<ParameterUse, bool> wanted) =>
        WithSources(Uses.Where(wanted).Select(use => use.Parameter));

    /// <summary>The parameters that bear on anything in a component, its count too, directly or through derived ones.</summary>
    internal HashSet<string> ParametersOf(Component component)
    {
        HashSet<string> names = [.. Uses.Where(use => use.Component == component.Name).Select(use => use.Parameter)];
        foreach (RatePiece piece in component.Terms.SelectMany(term => term.Rate.Pieces))
            piece.Formula.CollectSymbols(names);
        foreach (RatePiece piece in component.Rewards.SelectMany(reward => reward.FromTransitions).SelectMany(f => f.Rate.Pieces))
            piece.Formula.CollectSymbols(names);
        return WithSources(names);
    }

    /// <summary>Some parameters, and all that they are derived from.</summary>
    internal HashSet<string> WithSources(IEnumerable<string> names)
    {
        Dictionary<string, Expression> definitions = Definitions();
        var found = new HashSet<string>();
        List<string> pending = [.. names];
        for (int i = 0; i < pending.Count; i++)
        {
            if (found.Add(pending[i]))
                definitions.GetValueOrDefault(pending[i])?.CollectSymbols(pending);
        }
        return found;
    }

    /// <summary>A formula with each derived parameter replaced by its definition, until none is left.</summary>
    /// <param name="formula">In the model's parameters.</param>
    /// <param name="kept">Parameters that stay symbols even if they are derived, since the caller gives them values.</param>
    /// <exception cref="ModelException">Written out, the formula is too large.</exception>
    internal Expression Expand(Expression formula, ICollection<string>? kept = null)
    {
        Dictionary<string, Expression> definitions = Definitions();
        int size = 0;
        return definitions.Count == 0 ? formula : Visit(formula, 1);

        Expression Visit(Expression part, int depth)
        {
            if (++size > Limits.FormulaSize || depth > Limits.FormulaDepth)
            {
                throw Location.Error(Invariant($"with its derived parameters written out, a formula has more than ")
                    + Invariant($"{Limits.FormulaSize:N0} operations, or more than {Limits.FormulaDepth} within one another."));
            }
            return part switch
            {
                Symbol(var name) when kept?.Contains(name) != true && definitions.TryGetValue(name, out var definition) =>
                    Visit(definition, depth + 1),
                _ => part.WithOperands(operand => Visit(operand, depth + 1)),
            };
        }
    }

    /// <inheritdoc cref="Expand(Expression, ICollection{string})"/>
    internal Rate Expand(Rate formula, ICollection<string>? kept = null) =>
        formula with { Pieces = [.. formula.Pieces.Select(piece => piece with { Formula = Expand(piece.Formula, kept) })] };

    private Dictionary<string, Expression> Definitions() =>
        Parameters.Where(parameter => parameter.Definition is not null).ToDictionary(p => p.Name, p => p.Definition!);
}
