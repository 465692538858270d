using System.Diagnostics.CodeAnalysis;
using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>What a worker must have to take a run.</summary>
/// <param name="Ability">The method or command, in the words of <see cref="Abilities"/>.</param>
/// <param name="Config">
/// A config's id, since a config may import a module that others do not. Null stands for any config.
/// </param>
internal readonly record struct Requirement(string Ability, string? Config = null);

/// <summary>
/// A sweep's runs that have yet to start. If no idle worker meets the next run's requirement, the run is deferred to a
/// queue for that requirement, so that the runs behind it can start. Deferred runs go first once it is met.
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

            // If the ability itself is missing, all of its configs share one queue, which keeps the queues few.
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
