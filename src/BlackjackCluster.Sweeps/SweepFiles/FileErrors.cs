using BlackjackCluster.Game;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Gathers what is wrong with a file, so that one attempt shows all of it.</summary>
internal sealed class FileErrors(string origin)
{
    private const int MostShown = 100;

    private readonly HashSet<(int Line, string Text)> shown = [];
    private bool more;

    public int Count { get; private set; }

    /// <summary>Whether further errors will go unshown.</summary>
    public bool IsFull => shown.Count == MostShown;

    /// <summary>Line 0 is the command line.</summary>
    public void Add(int line, string text)
    {
        Count++;
        if (!IsFull)
            shown.Add((line, line == 0 ? text : $"{origin}:{line}: {text}"));
        else
            more = true;
    }

    public void Add(Field field, string cause) => Add(field.Value.Line, $"{field}: {cause}");

    /// <summary>For a problem after which nothing more can be read.</summary>
    public BadInputException Fatal(int line, string text)
    {
        Add(line, text);
        return All();
    }

    public void ThrowIfAny()
    {
        if (shown.Count > 0)
            throw All();
    }

    private BadInputException All()
    {
        var lines = shown.OrderBy(problem => problem.Line).Select(problem => problem.Text).ToList();
        if (more)
            lines.Add($"{origin}: there are more problems than these {MostShown}.");
        return new BadInputException(string.Join('\n', lines));
    }
}
