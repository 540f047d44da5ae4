using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Uncertainty;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>
/// The parameters of an Open-PSA model, as the options leave them, and where they are used. House events are among them, and so
/// is each deviate that stands within another definition, under that one's name.
/// </summary>
internal sealed class ParameterTable(Definitions definitions, LoadOptions options)
{
    private static readonly string[] Units = ["bool", "int", "float", "hours", "hours-1", "years", "years-1", "fit", "demands"];

    private readonly Dictionary<Definition, Term> terms = [];
    private readonly HashSet<string> notedUnits = [];
    private readonly HashSet<string> taken =
        [.. definitions.All.Where(definition => definition.Kind == Definition.Parameter).Select(definition => definition.Name)];

    public readonly List<Parameter> Parameters = [];

    public readonly Dictionary<string, double> Values = [];

    public readonly List<ParameterUse> Uses = [];

    /// <summary>What the files say is in years or FIT, where the built-in laws are meant for hours.</summary>
    public readonly List<string> NotInHours = [];

    /// <summary>Call it for each parameter, after those that it names.</summary>
    public void Define(Definition definition)
    {
        Tag written = definition.Tag.Arguments(1, 1)[0];
        var reader = new TermReader(this, definition);
        NoteUnit(definition.Name, definition.Tag);
        if (Deviates.Kinds.Contains(written.Kind))
        {
            (double mean, Distribution distribution) = Deviates.Read(written, reader.Value);
            terms[definition] = new(Add(new(definition.Name, mean, distribution) { Description = definition.Tag.Label }));
            return;
        }

        // One that depends on time is no number that could be set, and its formula takes the place of its name.
        Term term = reader.Read(written);
        terms[definition] = term.DependsOnTime ? term : new(Add(new(definition.Name, Finite(term.Formula!, definition, written))
        {
            Description = definition.Tag.Label,
            Definition = term.Formula is Number ? null : term.Formula,
        }));
    }

    public Term Named(Tag reference, string scope)
    {
        Definition parameter = definitions.Find(reference, scope);
        if (UnitOf(reference) is string expected && UnitOf(parameter.Tag) is string own && expected != own)
            throw reference.Error($"this takes {parameter.What} to be in {expected}, but it is in {own}; no unit is converted.");
        NoteUnit(parameter.Name, reference);
        return terms[parameter];
    }

    public Term MissionTime(Tag reference)
    {
        NoteUnit(reference.Kind, reference);
        return new(new Time());
    }

    public Symbol AddDeviate((double Mean, Distribution Distribution) deviate, Definition owner) =>
        Add(new(FreeName(owner), deviate.Mean, deviate.Distribution) { Description = $"A deviate in {owner.What}" });

    public bool Holds(Definition houseEvent)
    {
        Tag? constant = houseEvent.Tag.Arguments(0, 1).FirstOrDefault();
        if (constant is { Kind: not ("constant" or "bool") })
            throw constant.Error($"{houseEvent.What} takes <constant value=\"true\"/> or false, not <{constant.Kind}>.");
        Symbol name = Add(new(FreeName(houseEvent), constant?.Truth() == true ? 1 : 0) { Description = houseEvent.Tag.Label });
        double value = Use(name, houseEvent, houseEvent.Tag, ParameterRole.Frame);
        return value is 0 or 1 ? value == 1 : throw houseEvent.Tag.Error(Invariant($"{houseEvent.What} is 1 or 0, not {value}."));
    }

    /// <summary>Whether a value is a probability, or can be taken for the nearest one.</summary>
    public bool AdmitsProbability(double value, double rounding = 0) =>
        options.IsSample ? !double.IsNaN(value) : value >= -rounding && value <= 1 + rounding;

    public double ValueOf(Expression formula) => formula.Bind(Values).At(0);

    /// <summary>Gives a formula's value, and notes what its parameters do there.</summary>
    public double Use(Expression formula, Definition owner, Tag place, ParameterRole role = ParameterRole.Frame)
    {
        Note(formula, role, null, owner.What);
        return Finite(formula, owner, place);
    }

    public void Note(Expression formula, ParameterRole role, string? component, string what)
    {
        if (formula is Number)
            return;
        var names = new HashSet<string>();
        formula.CollectSymbols(names);
        foreach (string name in names)
            Uses.Add(new(name, role, component, what));
    }

    private static string? UnitOf(Tag tag) => tag["unit"] is string unit && !Units.Contains(unit)
        ? throw tag.Error(Names.Unknown("unit", unit, Units))
        : tag["unit"];

    private void NoteUnit(string name, Tag tag)
    {
        if (UnitOf(tag) is "years" or "years-1" or "fit" && notedUnits.Add(name))
            NotInHours.Add(name);
    }

    private double Finite(Expression formula, Definition owner, Tag place) =>
        ValueOf(formula) is var value && double.IsFinite(value)
            ? value
            : throw place.Error(Invariant($"in {owner.What}, the value is {value}, and not a finite number."));

    private string FreeName(Definition owner)
    {
        string name = owner.Name;
        for (int number = 2; !taken.Add(name); number++)
            name = Invariant($"{owner.Name}-{number}");
        return name;
    }

    private Symbol Add(Parameter declared)
    {
        Parameters.Add(options.Apply(declared));
        Values[declared.Name] = Parameters[^1].Value;
        return new(declared.Name);
    }
}
