using System.Diagnostics.CodeAnalysis;
using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>
/// A sweep's runs that have yet to start. One that no idle worker can take is put by under its need, so that it holds
/// up none behind it.
/// </summary>
internal sealed class RunQueue(SweepLedger ledger)
{
    private readonly Dictionary<string, Queue<int>> putBy = [];

    public int Count => ledger.DueCount + putBy.Values.Sum(runs => runs.Count);

    /// <summary>The needs for which runs are waiting.</summary>
    public IEnumerable<string> Needs => putBy.Where(runs => runs.Value.Count > 0).Select(runs => runs.Key);

    public bool TryTake(Func<string, bool> canStart, [NotNullWhen(true)] out int? run)
    {
        if (Needs.FirstOrDefault(canStart) is { } met)
        {
            run = putBy[met].Dequeue();
            return true;
        }

        while (ledger.TryTakeDue(out var due))
        {
            var need = Abilities.NeedOf(ledger.Sweep.ConfigOf(due));
            if (canStart(need))
            {
                run = due;
                return true;
            }

            putBy.TryAdd(need, []);
            putBy[need].Enqueue(due);
        }

        run = null;
        return false;
    }
}
