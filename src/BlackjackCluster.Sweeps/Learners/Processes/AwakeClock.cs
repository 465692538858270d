using System.Diagnostics;

namespace BlackjackCluster.Sweeps.Learners.Processes;

/// <summary>
/// Measures a wait without the time in which this process stood still, as when a laptop sleeps or a job is suspended.
/// The learner then stood still too, and must not time out for it.
/// </summary>
internal struct AwakeClock()
{
    /// <summary>Ticks come several times as often as this, so a longer gap between two was not spent awake.</summary>
    private static readonly TimeSpan LongestStep = TimeSpan.FromMilliseconds(500);

    private long lastTick = Stopwatch.GetTimestamp();
    private TimeSpan elapsed;

    /// <summary>Returns the time so far.</summary>
    public TimeSpan Tick()
    {
        var now = Stopwatch.GetTimestamp();
        var step = Stopwatch.GetElapsedTime(lastTick, now);
        lastTick = now;
        elapsed += step < LongestStep ? step : LongestStep;
        return elapsed;
    }
}
