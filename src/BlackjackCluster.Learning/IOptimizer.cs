using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation;

namespace BlackjackCluster.Learning;

/// <summary>
/// One run's learner. A generation is three pure steps: plan it, evaluate its units, fold their tallies. Units may be
/// evaluated in any order by other instances on other machines, which have the same settings and seed and are sent
/// <see cref="UnitInputs"/>. Nothing may depend on the budget.
/// </summary>
internal interface ITrainable
{
    /// <summary>All that one generation leaves to the next. A checkpoint holds this alone.</summary>
    SavedArrays State { get; }

    /// <summary>All that <see cref="Plan"/> tells <see cref="Evaluate"/>.</summary>
    SavedArrays UnitInputs { get; }

    /// <summary>The number of units in every generation.</summary>
    int Units { get; }

    /// <summary>The number of entries in a generation's tally.</summary>
    int TallyLength { get; }

    /// <summary>Fills <see cref="UnitInputs"/> from <see cref="State"/>.</summary>
    void Plan(long generation);

    /// <summary>
    /// Plays one unit from <see cref="UnitInputs"/> and keyed random streams, and adds what it saw to the tally.
    /// </summary>
    void Evaluate(long generation, int unit, Tally tally);

    /// <summary>Updates <see cref="State"/> from the sum of all units' tallies.</summary>
    void Fold(long generation, Tally tally);
}

/// <summary>A learner of the infinite shoe, which ends in a move for each cell.</summary>
internal interface IOptimizer : ITrainable
{
    /// <summary>What has been learned so far.</summary>
    Policy CurrentPolicy();
}

internal static class OptimizerSteps
{
    /// <summary>Runs a whole generation on the calling thread.</summary>
    public static void Advance(this ITrainable optimizer, long generation, Tally tally)
    {
        optimizer.Plan(generation);
        tally.Clear();
        for (var unit = 0; unit < optimizer.Units; unit++)
            optimizer.Evaluate(generation, unit, tally);
        optimizer.Fold(generation, tally);
    }
}
