namespace MssPinn.Reliability.StateSpaces;

/// <summary>Numbers every combination of the variables, reachable or not, with the last variable changing fastest.</summary>
internal sealed class StateGrid(VariableRange[] variables) : IStateNumbers
{
    public int Count { get; } = variables.Aggregate(1, (count, range) => checked(count * Size(range)));

    public int Number(StateSpace space)
    {
        int number = 0;
        for (int variable = 0; variable < variables.Length; variable++)
            number = (number * Size(variables[variable])) + space.Values[variable] - variables[variable].Low;
        return number;
    }

    public void Load(int number, StateSpace space)
    {
        for (int variable = variables.Length - 1; variable >= 0; variable--)
        {
            number = Math.DivRem(number, Size(variables[variable]), out int digit);
            space.Set(variable, variables[variable].Low + digit);
        }
        space.Commit();
    }

    private static int Size(VariableRange range) => range.High - range.Low + 1;
}
