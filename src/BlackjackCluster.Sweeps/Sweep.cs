using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps;

/// <summary>A checked sweep file, expanded. Run number <c>config * Seeds.Count + seed</c> counts both from 0.</summary>
/// <param name="Name">Safe as a file name.</param>
/// <param name="Seeds">Distinct, in ascending order.</param>
/// <param name="Configs">
/// With distinct ids, in the file's order. As a file is read, random draws stand in for what its searches will propose.
/// The sweep of a ledger, or of results, has the proposals themselves.
/// </param>
/// <param name="Halving">Null where every run gets its whole budget.</param>
/// <param name="Objective">What ranks, prunes and searches configs.</param>
/// <param name="Text">The file with every default filled in, which stores keep. It reads back as this sweep.</param>
internal sealed record Sweep(
    string Name,
    IReadOnlyList<long> Seeds,
    IReadOnlyList<Config> Configs,
    Halving? Halving,
    Objective Objective,
    string Text
)
{
    /// <summary>The files that its commands ship, by digest. Only a sweep that was loaded from disk has them.</summary>
    public IReadOnlyDictionary<string, FileBundle> Bundles { get; init; } = new Dictionary<string, FileBundle>();

    /// <summary>Those that learn from results. Random search needs none, since the file gives all its draws.</summary>
    public IReadOnlyList<Search> Searches { get; init; } = [];

    /// <summary>The configs that come from the file itself, and from no search.</summary>
    public IReadOnlyList<Config> Listed { get; init; } = Configs;

    /// <summary>The first of its problems. It speaks for all of them on what their kind decides, such as the unit.</summary>
    public Problem Problem { get; } = Configs[0].Problem;

    /// <summary>What a <see cref="RunRow"/> has to hold for the objective to be worked out.</summary>
    public Measure Measure { get; } = new(Configs[0].Problem.SourceOf(Objective.Metric), Objective.Last);

    /// <summary>Status reports have a field of their own for this, the usual objective.</summary>
    public bool RanksByEvGap => Problem is InfiniteShoe && Objective.RankBy is not null;

    /// <summary>
    /// The last stage, which runs each contender's winner on fresh seeds. Its runs follow the search's. As a
    /// file is read, each contender's first config stands in for its winner. The sweep of a ledger, or of results, has
    /// the winners themselves, or none until the search is over.
    /// </summary>
    public Sweep? Confirming { get; init; }

    /// <summary>The one budget of that stage, or null where each winner keeps its own.</summary>
    public long? ConfirmingHands { get; init; }

    /// <summary>In the file's order, whatever order its searches propose in.</summary>
    public IReadOnlyList<(string Name, Problem Problem)> Contenders { get; } =
    [.. Configs.Select(config => config.Contender).Distinct()];

    public IPruningSchedule Pruner => Halving ?? (IPruningSchedule)NoPruning.Instance;

    public IEnumerable<LearnerCommand> Commands => OneConfigOfEachCommand.Select(config => config.Command!);

    public IEnumerable<Config> OneConfigOfEachCommand =>
        Configs
            .Where(config => config.Command is not null)
            .DistinctBy(config => (config.Method.Name, config.Command!.ArgumentsJson, config.Command.Digest));

    /// <summary>Without the runs of <see cref="Confirming"/>.</summary>
    public int RunCount => Configs.Count * Seeds.Count;

    public int RunsOfAllStages => RunCount + (Confirming?.RunCount ?? 0);

    public Config ConfigOf(int run) =>
        run < RunCount ? Configs[run / Seeds.Count] : Confirming!.ConfigOf(run - RunCount);

    /// <summary>The winners on the fresh seeds have numbers of their own, after those of the search's configs.</summary>
    public Config ConfigAt(int number) =>
        number < Configs.Count ? Configs[number] : Confirming!.Configs[number - Configs.Count];

    public int ConfigNumberOf(int run) =>
        run < RunCount ? run / Seeds.Count : Configs.Count + Confirming!.ConfigNumberOf(run - RunCount);

    public IEnumerable<int> RunsOf(int config) =>
        config < Configs.Count
            ? Enumerable.Range(config * Seeds.Count, Seeds.Count)
            : Confirming!.RunsOf(config - Configs.Count).Select(run => RunCount + run);

    public long SeedOf(int run) => run < RunCount ? Seeds[run % Seeds.Count] : Confirming!.SeedOf(run - RunCount);
}
