namespace BlackjackCluster.Sweeps.Shipping;

/// <summary>Finds the code that a command such as <c>python3 -m pkg.train</c> runs.</summary>
internal static class PythonModule
{
    /// <summary>The whole package or the one file, for each module after <c>-m</c> that lies in this folder.</summary>
    public static IEnumerable<string> PathsNamedBy(IReadOnlyList<string> arguments, SweepFolder folder)
    {
        foreach (var (_, module) in arguments.Zip(arguments.Skip(1)).Where(pair => pair.First == "-m"))
        {
            var parts = module.Split('.');
            if (!parts.All(IsIdentifier))
                continue;
            var path = string.Join('/', parts);
            if (folder.FileNamedBy($"{path}/__main__.py") is not null)
                yield return parts[0];
            else if (folder.FileNamedBy($"{path}.py") is { } file)
                yield return parts.Length == 1 ? file : parts[0];
        }
    }

    private static bool IsIdentifier(string part) =>
        part.Length > 0 && part.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-');
}
