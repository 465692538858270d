namespace BlackjackCluster.Sweeps;

/// <summary>Successive halving. Each rung keeps a share of the configs, and divides the budget by that share.</summary>
/// <param name="First">The first rung's budget in hands.</param>
/// <param name="Keep">The share that goes on, between 0 and 1.</param>
internal sealed record Halving(long First, double Keep) : IPruningSchedule
{
    /// <summary>Keeps a product such as 10 x 0.7 from being rounded up past its true value.</summary>
    private const double Slack = 1e-9;

    public double FirstBudget => First;

    public double BudgetAfter(double budget) => Math.Round(budget / Keep);

    /// <summary>Rounded up, but each rung drops at least one.</summary>
    public int Survivors(int configs) =>
        Math.Clamp((int)Math.Ceiling((configs * Keep) - Slack), 1, Math.Max(1, configs - 1));
}
