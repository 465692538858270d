namespace BlackjackCluster.Sweeps;

/// <summary>Which exact EV ranks and prunes configs.</summary>
internal enum RankBy
{
    Ev,
    EvGreedy,
}

/// <summary>A checked sweep file, expanded. Run number <c>config * Seeds.Count + seed</c> counts both from 0.</summary>
/// <param name="Name">Safe as a file name.</param>
/// <param name="Seeds">Distinct, in ascending order.</param>
/// <param name="Configs">With distinct ids, in the file's order.</param>
/// <param name="Halving">Null where every run gets its whole budget.</param>
/// <param name="RankBy">Which exact EV ranks configs.</param>
/// <param name="Text">The file with every default filled in. It reads back as this same sweep, and is what a store keeps.</param>
internal sealed record Sweep(
    string Name,
    IReadOnlyList<long> Seeds,
    IReadOnlyList<Config> Configs,
    Halving? Halving,
    RankBy RankBy,
    string Text
)
{
    public int RunCount => Configs.Count * Seeds.Count;

    public Config ConfigOf(int run) => Configs[run / Seeds.Count];

    public long SeedOf(int run) => Seeds[run % Seeds.Count];
}
