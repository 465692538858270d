using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;

namespace BlackjackCluster.TestHost;

internal sealed class FaultyOptimizer(IOptimizer inner, long seed, Faults faults) : IOptimizer
{
    private static int hasBraked;

    public SavedArrays State => inner.State;

    public SavedArrays UnitInputs => inner.UnitInputs;

    public int Units => inner.Units;

    public int TallyLength => inner.TallyLength;

    public void Plan(long generation) => inner.Plan(generation);

    public void Evaluate(long generation, int unit, Tally tally)
    {
        if (seed == faults.ThrowingSeed)
            throw new InvalidOperationException("This unit always throws.");
        if (File.Exists(faults.Brake))
        {
            if (Interlocked.Exchange(ref hasBraked, 1) == 0)
                Console.Error.WriteLine(Faults.FirstBrakedUnit);
            Thread.Sleep(faults.BrakeMilliseconds);
        }

        inner.Evaluate(generation, unit, tally);
    }

    public void Fold(long generation, Tally tally) => inner.Fold(generation, tally);

    public Policy CurrentPolicy() => inner.CurrentPolicy();
}
