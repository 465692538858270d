namespace BlackjackCluster.Sweeps;

/// <summary>Decides how far rival configs run before the worse ones stop. Budgets are in hands.</summary>
internal interface IPruningSchedule
{
    double FirstBudget { get; }

    double BudgetAfter(double budget);

    /// <summary>How many of the configs at a rung go on to the next.</summary>
    int Survivors(int configs);
}

/// <summary>Gives every config its whole budget.</summary>
internal sealed class NoPruning : IPruningSchedule
{
    public static NoPruning Instance { get; } = new();

    public double FirstBudget => double.PositiveInfinity;

    public double BudgetAfter(double budget) => budget;

    public int Survivors(int configs) => configs;
}
