using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;

namespace BlackjackCluster.Tests.Game;

/// <summary>Rules, policies and logits for tests to range over.</summary>
internal static class Samples
{
    /// <summary>Every combination of the study's rules that shape play.</summary>
    public static Rules[] StudyRules { get; } =
    [
        .. from hits in new[] { false, true }
        from doubling in new[] { Doubling.Any, Doubling.NineToEleven, Doubling.TenToEleven }
        from das in new[] { true, false }
        from hands in Enumerable.Range(1, Rules.MostHands)
        from surrender in new[] { false, true }
        select new Rules
        {
            HitsSoft17 = hits,
            Doubling = doubling,
            DoubleAfterSplit = das,
            MaxHands = hands,
            Surrender = surrender,
        },
    ];

    /// <summary>Every combination of those with no peek, with resplit aces, and with both.</summary>
    public static Rules[] FurtherRules { get; } =
    [
        .. StudyRules.Select(rules => rules with { Peek = false }),
        .. StudyRules.Select(rules => rules with { ResplitAces = true }),
        .. StudyRules.Select(rules => rules with { Peek = false, ResplitAces = true }),
    ];

    public static Rules[] GymnasiumRules { get; } =
    [Rules.Parse("gymnasium"), Rules.Parse("gymnasium-natural"), Rules.Parse("gymnasium-plain")];

    /// <summary>
    /// All of the above, but for time only every 13th of the further rules, unless <c>BJC_SOAK=1</c>.
    /// </summary>
    public static Rules[] VariedRules { get; } =
    [.. StudyRules, .. FurtherRules.Where((_, place) => place % 13 == 0 || IsSoak), .. GymnasiumRules];

    public static bool IsSoak => Environment.GetEnvironmentVariable("BJC_SOAK") == "1";

    public static RandomStream Stream(long seed) => RandomStream.For(seed, Purpose.Simulation);

    public static Policy Uniform(CellTable cells) => Weighted(cells, _ => 1);

    public static Policy OftenSplitting(CellTable cells) => Weighted(cells, move => move == Move.Split ? 12 : 1);

    public static Policy Weighted(CellTable cells, Func<Move, double> weight) =>
        Policy.FromProbabilities(cells, (cell, move) =>
            weight(move) / Enum.GetValues<Move>().Where(cell.Allows).Sum(weight)
        );

    /// <summary>Makes the first legal one of these moves, and otherwise stands.</summary>
    public static Policy Preferring(CellTable cells, params Move[] moves) =>
        Policy.FromMoves(cells, cell => moves.FirstOrDefault(cell.Allows, Move.Stand));

    public static Policy Stochastic(CellTable cells, long seed) => Policy.FromLogits(cells, Logits(cells, seed, 1.5f));

    public static float[] Logits(CellTable cells, long seed, float deviation)
    {
        var logits = new float[Lanes.Padded(cells.Slots.Count)];
        Stream(seed).FillNormal(logits, cells.Slots.Count);
        return [.. logits.Select(logit => logit * deviation)];
    }

    public static Tally NewTally(CellTable cells) => new(cells.ReachableCount * Moves.Count);

    public static List<(int Index, long Count, long Sum)> Entries(Tally tally)
    {
        List<(int, long, long)> entries = [];
        for (var index = tally.NextUsed(0); index >= 0; index = tally.NextUsed(index + 1))
            entries.Add((index, tally[index].Count, tally[index].Sum));
        return entries;
    }

    public static long Visits(Tally tally, int cell) =>
        Enumerable.Range(cell * Moves.Count, Moves.Count).Sum(index => tally[index].Count);
}
