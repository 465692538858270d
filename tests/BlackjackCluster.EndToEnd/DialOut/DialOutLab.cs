using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.DialOut;

/// <summary>What tests of dial-out workers add to a lab.</summary>
internal static class DialOutLab
{
    /// <summary>A one-thread worker in a test host, with a worker key of its own.</summary>
    public static ChildProcess StartDialler(this Lab lab, string apis, params IEnumerable<string> more)
    {
        var key = WorkerKey.Issue(lab.Key);
        var file = $"{key.Id}.pem";
        KeyFile.TryWrite(lab.PathOf(file), key.ToPem);
        var worker = lab.StartTestHost([
            "worker",
            "--connect",
            apis,
            "--key",
            file,
            "--threads",
            "1",
            "--hocon",
            "timing.conf",
            .. more,
        ]);

        // The rest of its name changes with each connection.
        worker.Address = key.Id;
        return worker;
    }

    public static List<MemberLine> LinesOf(this ClusterView view, ChildProcess worker) =>
        [.. view.Members.Where(member => member.Address.Contains(worker.Address, StringComparison.Ordinal))];

    /// <summary>The name of a connection of this worker, other than that one, once it has done work.</summary>
    public static async Task<string> WorksAsync(this Coordinator coordinator, ChildProcess worker, string other = "")
    {
        var view = await coordinator.ClusterAsync($"{worker.Address} to do work", view =>
            view.LinesOf(worker) is [{ UnitsDone: > 0 } line] && line.Address != other
        );
        return view.LinesOf(worker)[0].Address;
    }
}
