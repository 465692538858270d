using BlackjackCluster.Game;

namespace BlackjackCluster.Reports;

/// <summary>What is wrong with a policy file, a line per problem. Reading stops once there is a screenful.</summary>
internal sealed class PolicyProblems(string source)
{
    private const int Most = 20,
        LongestQuote = 40;

    private readonly List<string> lines = [];

    public static string Quote(string typed) =>
        $"'{(typed.Length > LongestQuote ? typed[..LongestQuote] + "..." : typed).ReplaceLineEndings(" ")}'";

    public void Add(SheetRow row, string problem) => Note($"{source}, row {row.Line}: {problem}");

    public void Add(string problem) => Note($"{source}: {problem}");

    public void ThrowIfAny()
    {
        if (lines.Count > 0)
            throw new BadInputException(string.Join('\n', lines));
    }

    private void Note(string line)
    {
        var full = lines.Count == Most;
        lines.Add(full ? $"{source}: there are more problems than these {Most}." : line);
        if (full)
            ThrowIfAny();
    }
}
