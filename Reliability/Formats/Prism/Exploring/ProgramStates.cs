using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Binding;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Formats.Prism.Exploring;

/// <summary>The names of a PRISM model, and its states as a simulation meets them. Safe to use from many threads.</summary>
/// <param name="binder">It has bound the model.</param>
/// <param name="space">The model's successors.</param>
internal abstract class ProgramStates(Binder binder, PrismSpace space) : IStateScope
{
    /// <summary>
    /// The program to simulate in place of a model's listed chain, or null if there is none. A guide learns far more from
    /// variables than from the numbers of states. A program keeps the values that it was read with, so none serves a listed chain
    /// whose parameters can have been given others.
    /// </summary>
    public static ProgramStates? Of(Model model) =>
        !model.IsPlant && (!model.IsExplored || model.Parameters.Count == 0) ? model.StateScope as ProgramStates : null;

    public PrismSpace NewSpace() => space.Another();

    public bool Declares(Token name) => binder.Declares(name);

    public BoundNode Resolve(Token name)
    {
        lock (binder)
            return binder.BindName(name);
    }

    public abstract bool[] Where(BoundNode test, SourceLocation location);

    /// <summary>Makes state spaces of the same model, which are down just where a condition holds.</summary>
    public Func<StateSpace> DownWhere(BoundNode test) => space.UpWhere(new Negation(test)).Another;
}

/// <summary>Those of a model that is too large to list.</summary>
internal sealed class UnexploredStates(Binder binder, PrismSpace space, Unexplored unexplored) : ProgramStates(binder, space)
{
    public override bool[] Where(BoundNode test, SourceLocation location) => throw unexplored.Refusal();
}
