namespace BlackjackCluster.EndToEnd.Support;

/// <summary>Three coordinators without simulators in one cluster, the leader first.</summary>
internal sealed class CoordinatorTrio(List<Coordinator> all) : IDisposable
{
    public Coordinator Leader => all[0];

    public Coordinator Standby => all[^1];

    public string Contacts => string.Join(',', all.Select(coordinator => coordinator.Address));

    public string ApisLeaderFirst => string.Join(',', all.Select(coordinator => coordinator.Api));

    public static async Task<CoordinatorTrio> StartAsync(Lab lab, Postgres postgres)
    {
        List<Coordinator> all = [.. Enumerable.Range(0, 3).Select(_ => new Coordinator(lab, postgres.Url))];
        var contacts = new CoordinatorTrio(all).Contacts;
        all.ForEach(coordinator => coordinator.Start("--join", contacts));
        var view = await all[0]
            .ClusterAsync("one cluster", view =>
                view.Leader is not null && view.Members.Count(member => member.Status == "up") == 3
            );
        return new CoordinatorTrio([.. all.OrderBy(coordinator => coordinator.Address != view.Leader)]);
    }

    public void Dispose() => all.ForEach(coordinator => coordinator.Dispose());
}
