using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Reports.Pages;

/// <summary>The figures of K. Song, arXiv:2603.18642.</summary>
internal static class Published
{
    public const double OracleEv = -0.00161;

    /// <summary>Table 2.</summary>
    public static IReadOnlyList<Optimizer> Optimizers { get; } =
    [
        new("reinforce", -0.04688, 0.04526, 0.4637, 0.25685, 2.96262, 116_672),
        new("spsa", -0.41750, 0.41589, 0.3863, 0.30709, 2.93918, null),
        new("cem", -0.33030, 0.32869, 0.3946, 0.30244, 2.96262, null),
    ];

    /// <summary>Table S2.</summary>
    public static IReadOnlyList<(string Rules, double Ev)> Variants { get; } =
    [("vegas-s17", -0.00476), ("vegas-h17", -0.00692), ("s17-surrender", -0.00398), ("s17-no-das", -0.00614)];

    /// <summary>Table 3.</summary>
    public static IReadOnlyList<Strategy> Strategies { get; } =
    [new(-0.0042, -21.13, 0), new(-0.2513, -921.62, 0.0333), new(-0.5337, 1693.33, 0.4333), new(-0.0334, -167.18, 0)];

    internal sealed record Strategy(double EvPerHand, double NetProfit, double Ruins);

    internal sealed record Optimizer(
        string Method,
        double Ev,
        double Gap,
        double MatchRate,
        double MeanRegret,
        double MaxRegret,
        long? HandsToClose
    )
    {
        /// <summary>A method's defaults are the paper's settings.</summary>
        private Config Default { get; } =
            new(InfiniteShoe.Default, Settings.Defaults(Methods.Find(Method)!), Methods.Find(Method)!.DefaultHands);

        public bool Is(Config config) => config.Id == Default.Id && config.FinalProgress == Default.FinalProgress;
    }
}
