namespace BlackjackCluster.Learning;

/// <summary>A learner's numbers are no longer finite. The same settings and seed would do the same anywhere.</summary>
internal sealed class DivergedException() : ArithmeticException(Cause)
{
    /// <summary>It says nothing of when this was noticed, which depends on where checkpoints fell.</summary>
    public const string Cause = "The run diverged: its parameters overflowed or became NaN.";
}
