using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>A learner of a finite shoe, which ends in a player who bets, insures and plays.</summary>
internal interface IShoeOptimizer : ITrainable
{
    /// <summary>What has been learned so far. Further training does not change it.</summary>
    IShoePlayer CurrentPlayer();
}

/// <summary>A learner whose player is a counting system, which can be written as a file.</summary>
internal interface ISystemSearch : IShoeOptimizer
{
    CountingSystem CurrentSystem();
}
