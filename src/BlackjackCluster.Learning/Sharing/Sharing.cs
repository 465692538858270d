namespace BlackjackCluster.Learning;

/// <summary>What a learner takes to be alike. No kind assumes any odds.</summary>
internal enum Sharing
{
    /// <summary>Every move of every cell stands alone.</summary>
    None,

    /// <summary>A move is as good whatever the hand's origin, its depth and the other legal moves.</summary>
    Hands,

    /// <summary><see cref="Hands"/>, and a pair that is not split is like any hand of its total.</summary>
    Totals,

    /// <summary>For logits: <see cref="Totals"/>, and a move tends to be as good at the next total or upcard.</summary>
    Nearby,

    /// <summary>For values: <see cref="Totals"/>, and standing pays by the total alone, soft or hard, and the same up to 16.</summary>
    Stands,

    /// <summary>For values: <see cref="Stands"/>, and doubling is a hit and then a stand, for twice the bet.</summary>
    Draws,
}

/// <summary>The <c>sharing</c> parameter. Logits only rank the moves of one cell, so kinds that equate payoffs say nothing about them.</summary>
internal static class SharingChoice
{
    private const string Help = "which cells share what is learned; each kind adds to the one before";

    public static Parameter OfLogits { get; } =
        Parameter.Choice("sharing", ["none", "hands", "totals", "nearby"], Help);

    public static Parameter OfValues { get; } =
        Parameter.Choice("sharing", ["none", "hands", "totals", "stands", "draws"], Help) with
        {
            Default = 4,
        };

    public static Sharing Kind(this Settings settings, Parameter choice) =>
        Enum.Parse<Sharing>(choice.Format(settings[choice]), ignoreCase: true);
}
