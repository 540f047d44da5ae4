using System.IO.Compression;
using MssPinn.Cli.Workbooks;
using MssPinn.Reliability;
using MssPinn.Reliability.Formats.Profiles;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Tests.Cli;

public sealed class WorkbookTests : IDisposable
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string[] Question = ["--up", "up", "--horizon", "2", "--at", "2", "--format", "json"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_sheet_that_holds_a_chain_is_solved_and_saved_without_its_workbook()
    {
        string book = Write(("Notes", Row(1, "Read me")), ("Rates", List("<f>1/5</f><v>0.2</v>")), ("Worn", List("<v>1</v>")));
        string saved = folder.PathOf("book.mss");

        CliRun solved = CliRun.Of(["solve", book, "--save", saved, .. Question]).Succeeded();
        CliRun worn = CliRun.Of(["solve", $"{book}#Worn", .. Question]).Succeeded();
        File.Delete(book);
        CliRun again = CliRun.Of("evaluate", saved, "--at", "2", "--format", "json").Succeeded();

        Assert.Contains("only 'Rates' was read", solved.Json.GetProperty("notes")[0].GetString());
        foreach ((CliRun run, double rate) in (ReadOnlySpan<(CliRun, double)>)[(solved, 0.2), (again, 0.2), (worn, 1)])
            Assert.Equal(ChainCases.Repairable(rate, 3, 2)[0], run.Json.GetProperty("availability")[0].GetDouble(), 1e-8);
    }

    [Theory]
    [InlineData("<v>-1</v>", "", "book.xlsx:7: ")]
    [InlineData("<f>1/0</f><v>#DIV/0!</v>", "t='e'", "book.xlsx:7: the rate from 'up' to 'down' must be a finite number")]
    [InlineData("<f>1/5</f><v/>", "", "the formula in cell C7 of the sheet 'Rates' has never been calculated")]
    [InlineData("<f>1/5</f>", "", "Recalculate it in a spreadsheet program")]
    [InlineData("<f>X</f><v>#SPILL!</v>", "t='e'", "not '#SPILL!'")]
    [InlineData("<f>X</f><v>#CALC!</v>", "t='e'", "not '#CALC!'")]
    public void A_fault_names_its_row(string rate, string type, string cause) =>
        CliRun.Of(["solve", Write(("Rates", List(rate, type))), .. Question]).WasRefused(cause);

    [Theory]
    [InlineData("<c s='1'><v>43832</v></c>", "2020-01-02")]
    [InlineData("<c s='1'><v>43832.5</v></c>", "2020-01-02T12:00:00")]
    [InlineData("<c s='1' t='d'><v>2024-03-14T12:00:00</v></c>", "2024-03-14T12:00:00")]
    [InlineData("<c s='1' t='inlineStr'><is><t>01.03.2024</t></is></c>", "01.03.2024")]
    [InlineData("<c s='1' t='s'><v>0</v></c>", "01.03.2024")]
    [InlineData("<c s='2'><v>2.666666666666667</v></c>", "64:00:00")]
    [InlineData("<c s='2' t='d'><v>PT36H30M</v></c>", "36:30:00")]
    [InlineData("<c><f>1/5</f><v>2.00E-1</v></c>", "0.2")]
    [InlineData("<c t='b'><v>1</v></c>", "TRUE")]
    public void A_cell_gives_its_own_value(string cell, string text) =>
        Assert.Equal(text, TextOf(Write(("S", $"<row>{cell}</row>"))));

    [Theory]
    [InlineData("dd.mm.yyyy", "1900-01-01T12:00:00")]
    [InlineData("[$-409]mmm\\-yy;@", "1900-01-01T12:00:00")]
    [InlineData("[Red][h]:mm", "36:00:00")]
    [InlineData("mm:ss.00", "36:00:00")]
    [InlineData("0.0 \"days\"", "1.5")]
    [InlineData("0.0 h", "1.5")]
    [InlineData("General\\ \\h", "1.5")]
    [InlineData("[Red]0.00E+00", "1.5")]
    public void A_format_tells_dates_from_durations_and_numbers(string format, string text) =>
        Assert.Equal(text, CellText.Of(1.5, CellText.KindOf(164, format), startsIn1904: false));

    [Theory]
    [InlineData("a,0.1,,x", "B1:C1", "a,0.1,0.1,x")]
    [InlineData("1,up|2|3", "B1:B3", "1,up|2,up|3,up")]
    [InlineData("850||900", "A1:A2", "850|850|900")]
    [InlineData("2024 rates|a,b,c", "A1:C1", "2024 rates|a,b,c")]
    [InlineData("from,rate|a,0.1", "B1:C1 B2:C2", "from,rate|a,0.1")]
    [InlineData("a,0.1||b,2", "A1:A2 B1:B2", "a,0.1||b,2")]
    public void A_merged_value_fills_its_cells_unless_the_merge_is_only_layout(string rows, string merges, string expected)
    {
        string cells = string.Concat(rows.Split('|').Select((row, i) => Row(i + 1, row.Split(','))));
        string blocks = string.Concat(merges.Split(' ').Select(block => $"<mergeCell ref='{block}'/>"));

        Assert.Equal(expected, TextOf(Write(("S", $"{cells}</sheetData><mergeCells>{blocks}</mergeCells><sheetData>"))));
    }

    [Fact]
    public void An_empty_cell_in_the_far_corner_adds_no_row() => Assert.Equal(
        "a", TextOf(Write(("S", Row(1, "a") + "<row r='1048576'><c r='XFD1048576' s='1'/></row>"))));

    [Fact]
    public void A_formula_matters_only_on_the_sheet_that_is_read()
    {
        string book =
            Write(("Sums", "<row><c><f>1+1</f><v/></c></row>"), ("Rates", List("<v>1</v>")), ("Plan", List("<f>2</f>")));

        CliRun.Of(["solve", book, .. Question]).Succeeded();
        CliRun.Of(["solve", $"{book}#Plan", .. Question]).WasRefused("C7 of the sheet 'Plan' has never been calculated");
    }

    [Fact]
    public void A_rate_whose_formula_gives_zero_is_noted_and_a_check_of_the_row_sum_is_not()
    {
        const string Zero = "<c><f>X</f><v>0</v></c>";
        string book = Write(("Q", Row(1, "", "up", "worn", "down", "sum") + $"<row>{Cells("up", "", "1")}{Zero}{Zero}</row>"
            + $"<row>{Cells("worn", "2")}{Zero}{Cells("3")}</row>" + Row(4, "down", "4")));

        Model model = Model.Load(book, new() { WorkbookReader = Workbook.Read });

        Assert.Single(model.Notes, note => note.StartsWith("The formula in cell D2 has the value 0.", StringComparison.Ordinal));
    }

    [Fact]
    public void The_binary_format_is_read_by_the_same_rules()
    {
        string book = Path.Combine(Repository.Root, "Tests", "Cli", "Books", "script.xls");

        Assert.Equal("2024-03-01T12:00:00,01.03.2024,36:00:00,6:00:00,0.1,0.1,#N/A", TextOf(book));
        CliRun.Of(["solve", book, .. Question]).Succeeded();
        CliRun.Of(["solve", $"{book}#Script", .. Question]).WasRefused("C2 of the sheet 'Script' has never been calculated");
    }

    [Fact]
    public void Formulas_that_a_spreadsheet_program_found_empty_are_calculated() =>
        Assert.Equal("1", TextOf(Path.Combine(Repository.Root, "Tests", "Cli", "Books", "empty-results.xls")));

    [Fact]
    public void The_sheet_with_the_plainest_headings_is_read()
    {
        string book = Write(
            ("Assets", Row(1, "Asset", "Age", "Type") + Row(2, "P1", "12", "A")),
            ("Sales", Row(1, "Year", "Sales") + Row(2, "2019", "5") + Row(3, "2020", "7")),
            ("Lives", Row(1, "Time", "Event") + Row(2, "50", "1")),
            ("Load", Row(1, "MW") + Row(2, "900") + Row(3, "800")));
        var options = new LoadOptions { WorkbookReader = Workbook.Read };

        Assert.EndsWith("#Lives", Records.Load(book, options).FilePath);
        Assert.EndsWith("#Load", SheetFile.Read(book, options, ProfileSheet.SheetTests).Path);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_damaged_workbook_is_read_or_refused_and_nothing_else(bool isBinary)
    {
        byte[] sound = File.ReadAllBytes(
            isBinary ? Path.Combine(Repository.Root, "Tests", "Cli", "Books", "script.xls") : Write(("Rates", List("<v>1</v>"))));
        var options = new LoadOptions { WorkbookReader = Workbook.Read };
        for (int place = 0; place < sound.Length; place += 11)
        {
            byte[] damaged = [.. sound];
            damaged[place] ^= 0x55;

            Exception? error =
                Record.Exception(() => Model.FromStream(new MemoryStream(damaged), ModelFormat.Spreadsheet, options));

            Assert.True(error is null or ModelException, $"Byte {place}: {error}");
        }
    }

    [Fact]
    public void The_library_alone_says_what_it_needs_and_a_damaged_file_is_refused()
    {
        string book = Write(("Rates", List("<v>1</v>")));
        Assert.Contains("LoadOptions.WorkbookReader", Assert.Throws<ModelException>(() => Model.Load(book)).Cause);

        File.WriteAllBytes(book, File.ReadAllBytes(book)[..300]);
        CliRun.Of(["solve", book, .. Question]).WasRefused("it is damaged");
    }

    private static string TextOf(string book)
    {
        using FileStream stream = File.OpenRead(book);
        return Workbook.Read(stream).Select(sheet => string.Join('|', sheet.Rows.Select(row => string.Join(',', row)))).First();
    }

    private static string Cells(params string[] texts) =>
        string.Concat(texts.Select(text => $"<c t='inlineStr'><is><t>{text}</t></is></c>"));

    private static string Row(int number, params string[] texts) => $"<row r='{number}'>{Cells(texts)}</row>";

    private static string List(string rate, string type = "") => Row(2, "A title\nof two lines") + Row(4, "From", "To", "Rate")
        + $"<row r='7'>{Cells("up", "down")}<c r='C7' {type}>{rate}</c></row>" + Row(8, "down", "up", "3");

    private string Write(params (string Name, string Rows)[] sheets)
    {
        string path = folder.PathOf("book.xlsx");
        using ZipArchive package = ZipFile.Open(path, ZipArchiveMode.Create);
        string tabs = "", links = $"<Relationship Id='s' Type='{Relationships}/styles' Target='styles.xml'/>";
        foreach ((int i, (string name, string rows)) in sheets.Index())
        {
            tabs += $"<sheet name='{name}' sheetId='{i + 1}' r:id='r{i}'/>";
            links += $"<Relationship Id='r{i}' Type='{Relationships}/worksheet' Target='worksheets/s{i}.xml'/>";
            Add($"worksheets/s{i}.xml", $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>");
        }
        Add("workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relationships}'><sheets>{tabs}</sheets></workbook>");
        Add("styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='46'/></cellXfs></styleSheet>");
        Add("sharedStrings.xml", "<sst><si><r><t>01.03</t></r><r><t>.2024</t></r><rPh><t>guide</t></rPh></si></sst>");
        Add("_rels/workbook.xml.rels",
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>");
        return path;

        void Add(string part, string xml)
        {
            using var writer = new StreamWriter(package.CreateEntry($"xl/{part}").Open());
            writer.Write(xml);
        }
    }
}
