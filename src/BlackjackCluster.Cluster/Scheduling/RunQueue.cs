using System.Diagnostics.CodeAnalysis;
using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>A need, or more narrowly one config with that need, which may import a module of its own.</summary>
internal readonly record struct Demand(string Need, string? Config = null);

/// <summary>
/// A sweep's runs that have yet to start. One that no idle worker can take is put by under the demand that is not met,
/// so that it holds up none behind it.
/// </summary>
internal sealed class RunQueue(SweepLedger ledger)
{
    private readonly Dictionary<Demand, Queue<int>> putBy = [];

    public int Count => ledger.DueCount + putBy.Values.Sum(runs => runs.Count);

    /// <summary>The demands for which runs are waiting.</summary>
    public IEnumerable<Demand> Demands => putBy.Keys;

    public bool TryTake(Func<Demand, bool> isMet, [NotNullWhen(true)] out int? run)
    {
        while (TryTakePutBy(isMet, out var next) || ledger.TryTakeDue(out next))
        {
            var config = ledger.Sweep.ConfigOf(next);
            var ofNeed = new Demand(Abilities.NeedOf(config));
            var ofConfig = ofNeed with { Config = config.Id };
            if (isMet(ofConfig))
            {
                run = next;
                return true;
            }

            // Under the wider demand where possible, which keeps the queues few.
            var unmet = isMet(ofNeed) ? ofConfig : ofNeed;
            putBy.TryAdd(unmet, []);
            putBy[unmet].Enqueue(next);
        }

        run = null;
        return false;
    }

    private bool TryTakePutBy(Func<Demand, bool> isMet, out int run)
    {
        foreach (var (demand, runs) in putBy)
        {
            if (!isMet(demand))
                continue;
            run = runs.Dequeue();
            if (runs.Count == 0)
                putBy.Remove(demand);
            return true;
        }

        run = 0;
        return false;
    }
}
