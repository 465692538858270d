namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>What those who watch a sweep should read once: why runs have failed, and who is set aside.</summary>
internal sealed class SweepNotices
{
    private const int MostNotices = 20;
    private const string TooMany = "There are more causes than these. 'bjc sweep runs NAME --status failed' has all.";

    private readonly HashSet<string> subjects = [];
    private readonly List<string> notices = [];

    public IReadOnlyList<string> All => notices;

    /// <summary>False if there is a notice on this subject already, or no room for more.</summary>
    public bool Add(string subject, string notice)
    {
        if (notices.Count > MostNotices || !subjects.Add(subject))
            return false;
        notices.Add(notices.Count < MostNotices ? notice : TooMany);
        return true;
    }
}
