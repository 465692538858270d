namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// A player at a finite shoe. An illegal answer stands or bets 1. The fast simulator inlines a player that is a struct.
/// </summary>
internal interface IShoePlayer
{
    int Bet(in ShoeView view);

    bool Insures(in ShoeView view);

    Move Play(in ShoeView view);

    /// <summary>Tells a learner how the round ended.</summary>
    void Settle(in RoundResult result);
}
