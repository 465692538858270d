namespace BlackjackCluster.Learning.ParameterSharing;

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

    /// <summary>
    /// For values: <see cref="Totals"/>, and standing pays by the total alone, soft or hard, and the same up to 16.
    /// </summary>
    Stands,

    /// <summary>For values: <see cref="Stands"/>, and doubling is a hit and then a stand, for twice the bet.</summary>
    Draws,
}
