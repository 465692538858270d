using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>An exception on the wire.</summary>
internal sealed partial class WorkFailed
{
    private const int LongestCause = 2000;
    private const int LongestTrace = 16_000;

    public static WorkFailed Of(long lease, LearnerException failure) =>
        new()
        {
            Lease = lease,
            Kind = failure.Kind,
            Cause = failure.Message,
            Log = failure.Log,
        };

    public static WorkFailed Of(long lease, Exception error)
    {
        var isMachineFault = MachineFaultException.Describes(error);
        return new WorkFailed
        {
            Lease = lease,
            Cause = Cut(isMachineFault ? error.Message : $"{error.GetType().Name}: {error.Message}", LongestCause),
            Log = Cut(error.ToString(), LongestTrace),
            IsMachineFault = isMachineFault,
        };
    }

    private static string Cut(string text, int length) => text[..Math.Min(text.Length, length)];
}
