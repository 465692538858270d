using BlackjackCluster.Game;

namespace BlackjackCluster.Policies;

/// <summary>Where something stands: a file or one of its sheets, and a row or a path of keys in it.</summary>
internal sealed record Place(string Source, string Spot = "")
{
    /// <summary>The keys above it that say nothing of a state. They tell apart several charts in one file.</summary>
    public string Wrapper { get; init; } = "";

    /// <summary>As a message about <paramref name="other"/> refers to this place.</summary>
    public string SeenFrom(Place other) => Source == other.Source && Spot.Length > 0 ? Spot : ToString();

    public override string ToString() => Spot.Length == 0 ? Source : $"{Source}, {Spot}";
}

/// <summary>What is wrong with a policy's files, a line per problem. Reading stops once there is a screenful.</summary>
internal sealed class PolicyProblems
{
    private const int Most = 20;
    private const int LongestQuote = 40;

    private readonly List<string> lines = [];
    private readonly HashSet<object> subjects = [];

    /// <summary>What may be the cause of any of the problems. An error ends with these lines.</summary>
    public List<string> Hints { get; } = [];

    public static string Quote(string typed) =>
        $"'{(typed.Length > LongestQuote ? typed[..LongestQuote] + "..." : typed).ReplaceLineEndings(" ")}'";

    public void Add(Place place, string problem)
    {
        var full = lines.Count == Most;
        lines.Add(full ? $"{place.Source}: there are more problems than these {Most}." : $"{place}: {problem}");
        if (full)
            ThrowIfAny();
    }

    /// <summary>Adds only the first problem with a subject, such as a row or an unknown code.</summary>
    public void AddOnce(object subject, Place place, string problem)
    {
        if (subjects.Add(subject))
            Add(place, problem);
    }

    /// <summary>The error for a problem that ends the reading, with those found before it.</summary>
    public BadInputException Fatal(Place place, string problem) => Error([.. lines, $"{place}: {problem}"]);

    public void ThrowIfAny()
    {
        if (lines.Count > 0)
            throw Error(lines);
    }

    private BadInputException Error(List<string> problems) => new(string.Join('\n', problems.Concat(Hints)));
}
