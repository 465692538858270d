using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage.Journal;

/// <summary>Finds the events without which a journal replays to the same catalog.</summary>
internal static class JournalPruning
{
    /// <summary>Never the last event, whose number the next one follows.</summary>
    public static List<StoredEvent> Obsolete(IReadOnlyList<StoredEvent> events)
    {
        List<StoredEvent> obsolete = [];
        HashSet<string> replacedLater = [];
        var hasLaterTerm = false;
        foreach (var stored in events.Reverse())
        {
            var change = stored.Change;
            var sweep = SweepOf(change);
            var isObsolete = change switch
            {
                TermStarted => hasLaterTerm,
                SweepDeleted { RowsRemain: false } => stored.Number != events[^1].Number,
                _ => sweep is not null && replacedLater.Contains(sweep),
            };
            if (isObsolete)
                obsolete.Add(stored);

            hasLaterTerm |= change is TermStarted;
            if (change is SweepSubmitted or SweepDeleted)
                replacedLater.Add(sweep!);
        }

        return obsolete;
    }

    private static string? SweepOf(IMessage change) =>
        change switch
        {
            SweepSubmitted submitted => submitted.Name,
            SweepStateChanged changed => changed.Name,
            SweepFinished finished => finished.Progress.Name,
            SweepDeleted deleted => deleted.Name,
            _ => null,
        };
}
