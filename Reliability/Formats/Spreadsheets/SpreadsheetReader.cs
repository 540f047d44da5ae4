using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Conditions;
using MssPinn.Reliability.Formats.Doubts;
using MssPinn.Reliability.Formats.Text;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>What a sheet says, in either of its two forms.</summary>
internal sealed class SheetChain(List<string> names, RateMatrix rates, List<string> notes)
{
    public readonly List<string> Names = names;
    public readonly RateMatrix Rates = rates;
    public readonly List<string> Notes = notes;

    public void Deconstruct(out List<string> names, out RateMatrix rates, out List<string> notes) =>
        (names, rates, notes) = (Names, Rates, Notes);
}

/// <summary>Reads a list of transitions or a matrix of rates, finding out which it is and what separates its cells.</summary>
internal static class SpreadsheetReader
{
    public static Model Read(SourceFile file, LoadOptions options)
    {
        SingleChain.RefuseParameters(options, file);
        (List<string> names, RateMatrix rates, List<string> notes) = ReadChain(new(file));
        if (file.Note is not null)
            notes.Add(file.Note);
        if (names.Count > options.MaxStates)
            throw Limits.TooManyStates(file.Location, options.MaxStates);
        if (options.Initial is null && SingleChain.NeverLeavesFirstState(rates))
        {
            throw file.Location.Error($"the first state, {Names.Quote(names[0])}, is never left. A matrix may be transposed: "
                + $"each row must hold the rates out of one state. If it does, name the start with {Mention.Initial}.");
        }
        var selection = new StateSelection(names, options, file.Location);
        var chain = new Component
        {
            Name = file.Title,
            StateNames = names,
            Performance = selection.Performance(),
            Initial = selection.Initial() ?? StateSelection.PointMass(0, names.Count),
            Terms = [new(Rate.One, rates)],
        };
        Misspellings.Note(chain, owner: "", notes);
        if (options.Initial is null)
            notes.Add(
                $"The chain starts in the sheet's first state, {Names.Quote(names[0])}; {Mention.Initial} names another.");
        return SingleChain.ToModel(chain, file, notes);
    }

    /// <summary>Whether a workbook's sheet has a list's header, even above faulty rows, or else a valid matrix.</summary>
    public static bool HoldsChain(SourceFile file)
    {
        try
        {
            Sheet sheet = new SheetText(file).Cut('\t');
            return ListHeader.Find(sheet) is not null || (HoldsNumbers(sheet) && MatrixFinder.Read(sheet).Names.Count > 1);
        }
        catch (ModelException)
        {
            return false;
        }
    }

    /// <summary>The same for any sheet, whatever separates its cells.</summary>
    public static bool MeansChain(SourceFile file)
    {
        var text = new SheetText(file);
        try
        {
            return text.Separators.Any(separator => ListHeader.Find(text.Cut(separator)) is not null)
                || ReadChain(text) is not null;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    private static SheetChain ReadChain(SheetText text)
    {
        Sheet? table = null;
        ModelException? nearMiss = null;
        foreach (char separator in text.Separators)
        {
            if (separator is '|' or ' ' && (table is not null || nearMiss is not null))
                continue;
            Sheet sheet = text.Cut(separator);
            if (ListHeader.Find(sheet) is ListHeader header)
                return new TransitionList(sheet, header).Read();
            nearMiss ??= ListHeader.NearMiss(sheet);
            if (table is null && HoldsNumbers(sheet))
                table = sheet;
        }
        return nearMiss is not null ? throw nearMiss
            : table is not null ? ReadMatrix(table)
            : throw text.Location.Error(text.IsBlank ? "the file is empty."
                : "found neither a header with the columns from, to and rate, nor a square matrix of rates, "
                    + "nor an equipment list with columns such as Tag and MTBF."
                    + (text.Text.Contains('%') ? CellNumbers.AboutPercentages : ""));
    }

    private static SheetChain ReadMatrix(Sheet sheet)
    {
        SheetChain chain = MatrixFinder.Read(sheet);

        // The first row with numbers counts too, since it may hold the corner and the numbers of the states.
        int titles = sheet.Rows.FindIndex(row => row.Cells.Any(CellNumbers.IsNumber)) + 1;
        RateUnits.Note([], sheet.Rows.Take(titles).SelectMany(row => row.Cells).Except(chain.Names), chain);
        return chain;
    }

    // One row will not do, since a title may hold any separator.
    private static bool HoldsNumbers(Sheet sheet) =>
        sheet.Rows.Count(row => row.Cells.Length > 1) > 1
        && sheet.Rows.Exists(row => row.Cells.Length > 1 && row.Cells.Any(CellNumbers.IsNumber));
}
