using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Enclosures;
using MssPinn.Reliability.Methods.Classical;

namespace MssPinn.Reliability.Fitting.Motion;

/// <summary>What the cells of one flow share.</summary>
/// <param name="links">The entries of Q.</param>
/// <param name="size">The number of states.</param>
/// <param name="symbols">The values in the formulas.</param>
internal sealed class FlowEquation(Link[] links, int size, Symbols symbols)
{
    public readonly Link[] Links = links;
    public readonly int Size = size;
    public readonly Symbols Symbols = symbols;

    /// <summary>The formulas in numbers, for interval arithmetic.</summary>
    public readonly Expression[] Bound = Array.ConvertAll(links, link => link.Formula.Bind(symbols.Numbers));

    /// <summary>How many cells have been made.</summary>
    public int Cells;
}

/// <summary>A stretch of time, with one step of Radau IIA across it for the whole transition matrix.</summary>
internal sealed class FlowCell
{
    public const int Stages = 7;

    // How far below zero a rate that touches it can round, as a share of its size.
    private const double Rounding = 1e-13;

    private static readonly RadauTableau Tableau = new(Stages);

    // They extrapolate from the stages to the cell's start, where a polynomial through the stages is at its worst.
    private static readonly double[] StartWeights = [.. Tableau.SlopesAt(0).Zip(Tableau.Nodes, (slope, node) => slope * node)];

    private readonly FlowEquation equation;
    private readonly WideDual[] rates;
    private WideDual[]? increments, step;
    private FlowCell? left, right;

    public FlowCell(FlowEquation equation, double start, double end)
    {
        (this.equation, Start, End) = (equation, start, end);
        equation.Cells++;
        rates = new WideDual[equation.Links.Length * Stages];
        var exits = new double[equation.Size];
        for (int k = 0; k < equation.Links.Length; k++)
        {
            (int from, _, Expression formula) = equation.Links[k];
            WideDual miss = -equation.Symbols.Evaluate(formula, start);
            double least = 0, most = 0, size = double.Epsilon;
            for (int i = 0; i < Stages; i++)
            {
                WideDual rate = rates[(k * Stages) + i] = equation.Symbols.Evaluate(formula, start + (Tableau.Nodes[i] * Width));
                miss += StartWeights[i] * rate;
                (least, most, size) = (Math.Min(least, rate.Value), Math.Max(most, rate.Value), Math.Max(size, rate.Magnitude));
            }
            IsValid &= least >= -Rounding * size && double.IsFinite(size);
            Stiffness = Math.Max(Stiffness, Width * (exits[from] += most));
            bool isSmooth = miss.IsFinite && Enclosure.Of(equation.Bound[k], start, end).IsSmooth;
            Misfit = isSmooth ? Math.Max(Misfit, miss.Magnitude / size) : double.PositiveInfinity;
        }
    }

    public readonly double Start;

    public readonly double End;

    public double Width => End - Start;

    /// <summary>Whether the rates are finite and not negative at the stages.</summary>
    public readonly bool IsValid = true;

    /// <summary>The width times the fastest rate out of a state.</summary>
    public readonly double Stiffness;

    /// <summary>
    /// How far the rates and their derivatives are from polynomials through the stages, as a share of their size.
    /// </summary>
    public readonly double Misfit;

    public FlowCell Left => left ??= new(equation, Start, (Start + End) / 2);

    public FlowCell Right => right ??= new(equation, (Start + End) / 2, End);

    /// <summary>The transition matrix across the cell, once the flow has worked it out to full accuracy.</summary>
    public WideDual[]? Whole;

    /// <summary>The transition matrix across the cell, by the one step.</summary>
    public WideDual[] Step
    {
        get
        {
            if (step is null)
                MatrixAt(End, step = new WideDual[equation.Size * equation.Size]);
            return step;
        }
    }

    /// <summary>The transition matrix from the cell's start to a time within it, by the step's polynomial.</summary>
    public void MatrixAt(double time, Span<WideDual> matrix)
    {
        increments ??= Collocate();
        Span<double> weights = stackalloc double[Stages];
        Tableau.WeightsAt((time - Start) / Width, weights);
        matrix.Clear();
        for (int i = 0; i < Stages; i++)
            DualMatrix.AddScaled(weights[i], increments.AsSpan(i * matrix.Length, matrix.Length), matrix);
        for (int state = 0; state < equation.Size; state++)
            matrix[state * (equation.Size + 1)] += 1;
    }

    /// <summary>
    /// The matrices Z for which (I + Z)′ = (I + Z)·Q at each stage. There is an unknown for each state and stage.
    /// </summary>
    private WideDual[] Collocate()
    {
        int size = equation.Size, unknowns = size * Stages, width = unknowns + size;
        var system = new WideDual[unknowns * width];
        for (int row = 0; row < unknowns; row++)
        {
            for (int j = 0; j < Stages; j++)
                system[(row * width) + row - (row % Stages) + j] = Tableau.Slopes[row % Stages][j];
        }
        for (int entry = 0; entry < rates.Length; entry++)
        {
            (Link link, int stage) = (equation.Links[entry / Stages], entry % Stages);
            Add(link.From, link.To, stage, Width * rates[entry]);
            Add(link.From, link.From, stage, -Width * rates[entry]);
        }

        DualMatrix.Solve(system, unknowns);
        var matrices = new WideDual[Stages * size * size];
        for (int row = 0; row < unknowns; row++)
        {
            for (int from = 0; from < size; from++)
                matrices[((((row % Stages) * size) + from) * size) + (row / Stages)] = system[(row * width) + unknowns + from];
        }
        return matrices;

        void Add(int from, int to, int stage, WideDual flow)
        {
            int row = ((to * Stages) + stage) * width;
            system[row + (from * Stages) + stage] -= flow;
            system[row + unknowns + from] += flow;
        }
    }
}
