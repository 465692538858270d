using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>How a learner that is not built in is started.</summary>
/// <param name="Arguments">The program and its arguments. No shell reads them.</param>
/// <param name="Timeout">For one generation.</param>
/// <param name="Digest">Of the shipped files, in hex: their key in <see cref="Sweep.Bundles"/>.</param>
/// <param name="Version">What stands for the digest in config ids, if the user gave one.</param>
internal sealed record LearnerCommand(
    IReadOnlyList<string> Arguments,
    TimeSpan Timeout,
    string Digest,
    string? Version = null
)
{
    /// <summary>Raised when the environments come to play differently, so that no config mixes runs of both.</summary>
    public const int CurrentEnvironment = 2;

    /// <summary>That of store format 2, whose sweep files and config ids do not name it.</summary>
    public const int FirstEnvironment = 1;

    public static TimeSpan DefaultTimeout { get; } = TimeSpan.FromMinutes(10);

    /// <summary>The paths and patterns of all that it ships.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Files that are not shipped, with the digests that they must have if its runs read them.</summary>
    public IReadOnlyList<OutsideFile> OutsideFiles { get; init; } = [];

    /// <summary>The version of the environments that its runs play in.</summary>
    public int Environment { get; init; } = CurrentEnvironment;

    /// <summary>Its stored runs can be read, but no more can be played, since their environments are gone.</summary>
    public bool IsOutdated => Environment != CurrentEnvironment;

    /// <summary>The arguments as a JSON list. Config ids hash this text.</summary>
    public string ArgumentsJson { get; } = $"[{string.Join(", ", Arguments.Select(ParameterValue.Quote))}]";

    /// <summary>The same as its <see cref="CommandSpec"/> has.</summary>
    public string Key { get; } = CommandSpec.KeyOf(Arguments, Digest);

    /// <summary>
    /// Whether the user answers for which changes matter, and so turns off the check of files that are not shipped. A
    /// version that is itself a digest, as <c>bjc.sweep</c> makes for a notebook's code, does not.
    /// </summary>
    public bool HasUsersVersion => Version?.StartsWith("sha256:", StringComparison.Ordinal) == false;

    /// <summary>What names the code in config ids.</summary>
    public string CodeId => Version is null ? $"digest={Digest}" : $"version={ParameterValue.Quote(Version)}";

    /// <summary>The command on one line, for people.</summary>
    public override string ToString() => string.Join(' ', Arguments.Select(Shown));

    private static string Shown(string argument)
    {
        var isPlain = argument.All(letter => char.IsLetterOrDigit(letter) || "-_./=:,+@".Contains(letter));
        return isPlain && argument.Length > 0 ? argument : ParameterValue.Quote(argument);
    }
}
