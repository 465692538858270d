using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Problems;
using Google.Protobuf;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>What is known of a run, beside its learner's state.</summary>
internal sealed partial class RunRecord
{
    /// <summary>The record has to fit into one message. Any further name has only the values on the curve.</summary>
    private const int MostRecentNames = 256;

    public bool HasFailed => Failure.Length > 0;

    /// <summary>Whether the run needs no more work for this target. Its last generation may have gone past it.</summary>
    public bool HasReached(long target) => HasEnded || Curve[^1].Progress >= target;

    /// <summary>A copy of the checkpoint's record to add to, or a new one.</summary>
    public static RunRecord Continuing(Checkpoint? from, Problem problem)
    {
        var record = from?.Record.Clone()
            ?? new RunRecord { StreamsVersion = RandomStream.Version, GradeNames = { problem.StoredMetrics } };
        if (record.StreamsVersion != RandomStream.Version)
            throw new NotSupportedException(
                $"The checkpoint has random streams of version {record.StreamsVersion}, "
                    + $"and this program version {RandomStream.Version}."
            );
        return record;
    }

    /// <summary>Notes further values of a reported number, and forgets those that no objective can reach.</summary>
    public void AddRecent(RecentValues later)
    {
        var place = Recent.TakeWhile(known => string.CompareOrdinal(known.Name, later.Name) < 0).Count();
        if (Recent.ElementAtOrDefault(place)?.Name != later.Name)
        {
            if (Recent.Count == MostRecentNames)
                return;
            Recent.Insert(place, new RecentValues { Name = later.Name });
        }

        Recent[place] = new RecentValues
        {
            Name = later.Name,
            Values = { Recent[place].Values.Concat(later.Values).TakeLast(Objective.MostLast) },
        };
    }

    /// <summary>Keeps what is known of the policy at a checkpoint.</summary>
    public void NotePolicy(Grade grade)
    {
        PolicySha256 = ByteString.CopyFrom(grade.PolicySha256());
        if (grade.Profile is not null)
            Profile = ByteString.CopyFrom(grade.Profile());
    }

    /// <summary>Drops what the curve has only because a segment ended, and returns the point if that goes whole.</summary>
    public ScorePoint? DropSegmentEnd()
    {
        var last = Curve.LastOrDefault();
        if (last is { IsOffGrid: true })
        {
            Curve.RemoveAt(Curve.Count - 1);
            return last;
        }

        if (last is { HasExtraGrade: true })
            Curve[^1] = new ScorePoint { Progress = last.Progress, Metrics = { last.Metrics } };
        return null;
    }

    /// <summary>Turns a run with a score that is not finite into one that diverged before that point.</summary>
    public RunRecord EndedAtFirstNaN()
    {
        var sound = Curve.TakeWhile(point => point.IsFinite).Count();
        if (sound == Curve.Count)
            return this;
        while (Curve.Count > sound)
            Curve.RemoveAt(Curve.Count - 1);
        Failure = DivergedException.Cause;
        PolicySha256 = ByteString.Empty;
        return this;
    }
}
