namespace BlackjackCluster.Sweeps;

/// <summary>Successive halving. Each rung keeps a share of the configs, and gives them the budget divided by that share.</summary>
/// <param name="First">The first rung's budget in hands.</param>
/// <param name="Keep">The share that goes on, between 0 and 1.</param>
internal sealed record Halving(long First, double Keep)
{
    /// <summary>Rounded up, but each rung drops at least one.</summary>
    public int Survivors(int configs) =>
        Math.Clamp((int)Math.Ceiling(configs * Keep - 1e-9), 1, Math.Max(1, configs - 1));
}
