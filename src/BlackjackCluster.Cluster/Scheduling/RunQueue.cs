using System.Diagnostics.CodeAnalysis;
using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>A need, or more narrowly one config with that need, which may import a module of its own.</summary>
internal readonly record struct Requirement(string Ability, string? Config = null);

/// <summary>
/// A sweep's runs that have yet to start. One that no idle worker can take is put by under the requirement that is not met,
/// so that it holds up none behind it.
/// </summary>
internal sealed class RunQueue(SweepLedger ledger)
{
    private readonly Dictionary<Requirement, Queue<int>> deferred = [];

    public int Count => ledger.DueCount + deferred.Values.Sum(runs => runs.Count);

    /// <summary>The requirements for which runs are waiting.</summary>
    public IEnumerable<Requirement> Requirements => deferred.Keys;

    public bool TryTake(Func<Requirement, bool> isMet, [NotNullWhen(true)] out int? run)
    {
        while (TryTakeDeferred(isMet, out var next) || ledger.TryTakeDue(out next))
        {
            var config = ledger.Sweep.ConfigOf(next);
            var ofAbility = new Requirement(Abilities.RequiredBy(config));
            var ofConfig = ofAbility with { Config = config.Id };
            if (isMet(ofConfig))
            {
                run = next;
                return true;
            }

            // Under the wider requirement where possible, which keeps the queues few.
            var unmet = isMet(ofAbility) ? ofConfig : ofAbility;
            deferred.TryAdd(unmet, []);
            deferred[unmet].Enqueue(next);
        }

        run = null;
        return false;
    }

    private bool TryTakeDeferred(Func<Requirement, bool> isMet, out int run)
    {
        foreach (var (requirement, runs) in deferred)
        {
            if (!isMet(requirement))
                continue;
            run = runs.Dequeue();
            if (runs.Count == 0)
                deferred.Remove(requirement);
            return true;
        }

        run = 0;
        return false;
    }
}
