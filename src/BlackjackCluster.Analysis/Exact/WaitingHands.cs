namespace BlackjackCluster.Analysis.Exact;

/// <summary>The hands of a split round that still have one card.</summary>
/// <param name="Depths">A stack of their depths, a hex digit each, with the next hand's lowest.</param>
/// <param name="OnTable">All the hands of the round so far.</param>
internal readonly record struct WaitingHands(int Depths, int OnTable)
{
    private const int DepthBits = 4;
    private const int DepthMask = (1 << DepthBits) - 1;

    /// <summary>The round's first hand, before any split.</summary>
    public static WaitingHands Opening => new(Depths: 0, OnTable: 1);

    public static WaitingHands AfterOpeningSplit => Opening.AfterSplitting();

    public bool IsEmpty => Depths == 0;

    public int NextDepth => Depths & DepthMask;

    /// <summary>What is left if the next hand is not split.</summary>
    public WaitingHands AfterPlaying() => new(Depths >> DepthBits, OnTable);

    /// <summary>What is left if it is.</summary>
    public WaitingHands AfterSplitting()
    {
        var others = AfterPlaying().Depths;
        var depth = NextDepth + 1;
        return new WaitingHands((others << (2 * DepthBits)) | (depth << DepthBits) | depth, OnTable + 1);
    }
}
