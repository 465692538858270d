namespace BlackjackCluster.Game;

/// <summary>Which two-card hands may be doubled.</summary>
public enum Doubling
{
    /// <summary>Any two cards.</summary>
    Any,

    /// <summary>Hard 9, 10 and 11.</summary>
    NineToEleven,

    /// <summary>Hard 10 and 11.</summary>
    TenToEleven,

    /// <summary>No hand, as in Gymnasium's game.</summary>
    None,
}
