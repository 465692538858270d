using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>Which commands a node's simulators may run, and on which GPUs. By default they run none.</summary>
/// <param name="Allowed">In the words of <see cref="Abilities"/>.</param>
/// <param name="Gpus">Dealt out to the simulators in turn.</param>
internal sealed record CommandPermissions(IReadOnlyList<string> Allowed, IReadOnlyList<string> Gpus)
{
    public static CommandPermissions None { get; } = new([], []);

    /// <summary>Also the commands of this sweep, with exactly its files.</summary>
    public CommandPermissions AndThoseOf(Sweep sweep) =>
        this with
        {
            Allowed = [.. Allowed.Union(sweep.Commands.Select(Abilities.RequiredBy))],
        };

    public string? GpuOf(int simulator) => Gpus.Count == 0 ? null : Gpus[simulator % Gpus.Count];
}
