using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>
/// Has a node's simulators take turns where they far outnumber its cores. With hundreds of threads computing, each
/// step of Akka's heartbeats and each garbage collection waits for them all, and the node is taken for dead.
/// </summary>
internal sealed class CoreShare : IDisposable
{
    private readonly SemaphoreSlim turns = new(Turns);

    /// <summary>How many compute at once. A test host whose simulators only wait raises it.</summary>
    public static int Turns { get; set; } = 2 * Environment.ProcessorCount;

    /// <summary>Computes on the calling thread. A job that is wrapped up before its turn is handed back.</summary>
    public IMessage InTurn(Job job, JobRunner runner)
    {
        try
        {
            // A job that need not wait is always begun, so even a short life of a node makes progress.
            if (!turns.Wait(TimeSpan.Zero))
                turns.Wait(job.WrapUp);
        }
        catch (OperationCanceledException)
        {
            return new WorkDeclined { Lease = job.Lease };
        }

        try
        {
            return runner.Answer(job);
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose() => turns.Dispose();
}
