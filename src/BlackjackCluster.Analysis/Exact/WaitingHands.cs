namespace BlackjackCluster.Analysis.Exact;

/// <summary>The hands of a split round that still have one card.</summary>
/// <param name="Depths">A stack of their split depths, four bits each. The next hand's is in the lowest bits.</param>
/// <param name="OnTable">The number of hands in the round so far.</param>
internal readonly record struct WaitingHands(int Depths, int OnTable)
{
    private const int DepthBits = 4;
    private const int DepthMask = (1 << DepthBits) - 1;

    /// <summary>The round's first hand, before any split.</summary>
    public static WaitingHands Opening => new(Depths: 0, OnTable: 1);

    public static WaitingHands AfterOpeningSplit => Opening.AfterSplitting();

    public bool IsEmpty => Depths == 0;

    public int NextDepth => Depths & DepthMask;

    /// <summary>The hands that wait after the next one is played without a split.</summary>
    public WaitingHands AfterPlaying() => new(Depths >> DepthBits, OnTable);

    /// <summary>The hands that wait after the next one is split.</summary>
    public WaitingHands AfterSplitting()
    {
        var others = AfterPlaying().Depths;
        var depth = NextDepth + 1;
        return new WaitingHands((others << (2 * DepthBits)) | (depth << DepthBits) | depth, OnTable + 1);
    }
}
