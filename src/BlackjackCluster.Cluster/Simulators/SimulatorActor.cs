using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>
/// The command of a simulator's learner process, and the run that it has in memory. Either may be null.
/// </summary>
internal readonly record struct Holding(string? CommandKey, RunSpec? Run);

internal sealed record JobDone(long Lease, IMessage Answer, Holding Holding) : IDeadLetterSuppression;

/// <summary>Runs jobs on a thread of its own, so that heartbeats never wait for them.</summary>
internal sealed class SimulatorActor : ReceiveActor, IDisposable
{
    /// <summary>A learner without work gives its memory and its GPU back after this.</summary>
    private static readonly TimeSpan IdleTime = TimeSpan.FromMinutes(1);

    private readonly ILogger log;
    private readonly FileTraffic traffic;
    private readonly LearnerSlot slot;

    public SimulatorActor(FileTraffic traffic, CoreShare cores, string? gpu, ILogger log)
    {
        this.traffic = traffic;
        this.log = log;
        var optimizers = new JobRunner(new OptimizerRunner(), log);
        slot = new LearnerSlot(gpu);
        Receive<Job>(job =>
        {
            var answer = job.Work is SegmentWork { Run.Command: not null } work
                ? RunCommand(job, work)
                : cores.InTurn(job, optimizers);
            Context.Parent.Tell(
                new JobDone(job.Lease, answer, new Holding(slot.Learner?.Command.Key, slot.Held?.Spec))
            );
            SetReceiveTimeout(slot.Learner is null ? null : IdleTime);
        });
        Receive<ReceiveTimeout>(_ =>
        {
            slot.Dispose();
            SetReceiveTimeout(null);
        });
    }

    public void Dispose() => slot.Dispose();

    protected override void PostStop() => Dispose();

    private IMessage RunCommand(Job job, SegmentWork work)
    {
        if (work.HeldAt > 0)
        {
            // The leader then sends the work again, with the checkpoint.
            if (slot.Held is not { } held || !held.Spec.Equals(work.Run) || held.Hands != work.HeldAt)
                return new WorkDeclined { Lease = job.Lease };
            job = job with { Work = new SegmentWork(work) { From = held.Checkpoint } };
        }

        var files = new LeaderFiles(Context.Parent, traffic, job.Lease, job.Abandon);
        return new JobRunner(new LearnerRunner(slot, files, job.Abandon), log).Answer(job);
    }
}
