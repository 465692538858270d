namespace BlackjackCluster.Game;

/// <summary>An action of the player. Ties between actions go to the first in this order.</summary>
public enum Move : byte
{
    /// <summary>Take no more cards.</summary>
    Stand,

    /// <summary>Take a card.</summary>
    Hit,

    /// <summary>Double the bet and take exactly one card.</summary>
    DoubleDown,

    /// <summary>Play the two cards of a pair as two hands.</summary>
    Split,

    /// <summary>Give up half the bet.</summary>
    Surrender,
}
