namespace BlackjackCluster.Sweeps.Problems;

/// <summary>
/// <c>rules: none</c>, for work that is not blackjack. There is no policy to ask and nothing to grade, so the sweep
/// ranks by a number that its learners report.
/// </summary>
internal sealed class NoGame : Problem
{
    public const string Name = "none";

    public override string Id => Name;

    public override string Unit => "steps";

    /// <summary>A step can be a whole epoch, so a run may have only a few.</summary>
    public override CurveGrid Points => new(First: 1, PerDecade: 20);

    public override IReadOnlyList<string> StoredMetrics => [];

    public override IReadOnlyList<Objective> Rankings => [];

    public override Grade Grade(AskPolicy ask) => new([], () => []);
}
