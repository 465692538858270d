namespace BlackjackCluster.Analysis.Betting;

/// <summary>A strategy's trials, as means per trial, beside the exact figures that a flat bet has.</summary>
internal sealed record StrategyResult(
    BetStrategy Strategy,
    IReadOnlyList<Trial> Trials,
    double? ExactProfit,
    double? ExactRuinProbability
)
{
    public double Profit { get; } = Trials.Average(trial => trial.Profit);

    public double ProfitError
    {
        get
        {
            var squares = Trials.Sum(trial => (trial.Profit - Profit) * (trial.Profit - Profit));
            return Math.Sqrt(squares / (Trials.Count - 1) / Trials.Count);
        }
    }

    public double Resets => Trials.Average(trial => trial.Resets);

    /// <summary>The final bankroll less the first, which the paper calls net profit.</summary>
    public double BankrollChange => Profit + Resets;

    public double Ruins => Trials.Average(trial => (double)trial.Ruins);

    public double RuinedShare => Trials.Average(trial => trial.Ruins > 0 ? 1.0 : 0);
}
