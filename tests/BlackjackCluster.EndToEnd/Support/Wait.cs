using System.Diagnostics;

namespace BlackjackCluster.EndToEnd.Support;

internal static class Wait
{
    /// <summary>Far beyond what any step needs. It only keeps a broken test from hanging.</summary>
    public static TimeSpan Limit => TimeSpan.FromMinutes(Soak.Pick(5, 15));

    /// <summary>For code that cannot await, such as <c>Dispose</c>.</summary>
    public static void Until(string what, Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, Limit), $"Gave up waiting for {what}.");

    public static Task UntilAsync(string what, Func<bool> condition) =>
        UntilAsync(what, () => Task.FromResult(condition()));

    public static async Task UntilAsync(string what, Func<Task<bool>> condition)
    {
        for (
            var clock = Stopwatch.StartNew();
            !await condition();
            await Task.Delay(50, TestContext.Current.CancellationToken)
        )
            Assert.True(clock.Elapsed < Limit, $"Gave up waiting for {what}.");
    }

    /// <summary>Checks all through a stretch of time that is itself the fault under test.</summary>
    public static async Task ThroughoutAsync(TimeSpan time, Func<Task> check)
    {
        for (
            var clock = Stopwatch.StartNew();
            clock.Elapsed < time;
            await Task.Delay(250, TestContext.Current.CancellationToken)
        )
            await check();
    }
}
