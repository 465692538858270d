using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Trust;

namespace BlackjackCluster.Cluster.Operations.Commands;

/// <summary><c>cluster leave</c> and <c>cluster down</c> for a worker that has dialled out.</summary>
internal sealed record DismissCommand(WorkerId Worker, bool Leave) : OperatorCommand
{
    /// <summary>The command for a dial-out worker or for a member, whichever the text names.</summary>
    public static OperatorCommand For(string node, bool leave)
    {
        if (WorkerId.TryParse(node) is { } worker)
            return new DismissCommand(worker, leave);
        var address = HostAndPort.Parse(node);
        return leave ? new LeaveCommand(address) : new DownCommand(address);
    }

    public override async Task<IReply> RunAsync(OperatorContext context)
    {
        var overview = await context.OverviewAsync(OperatorContext.ShortWait);
        if (!overview.Nodes.Any(node => node.Address == Worker.ToString()))
            return new Refusal(RefusalKind.NotFound, $"{Worker} is not connected. 'bjc cluster show' lists the nodes.");
        var members = context.Cluster.State.Members;
        foreach (var coordinator in members.Where(member => member.HasRole(NodeOptions.CoordinatorRole)))
            GatewaysActor.Dismiss(context.System, coordinator.Address, Worker, Leave);
        return new Notice($"{Worker} is {(Leave ? "leaving" : "down")}.");
    }
}

internal sealed record RevokeCommand(string Key) : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorContext context) => Task.FromResult(Revoke(context));

    private IReply Revoke(OperatorContext context)
    {
        var id = (WorkerId.TryParse(Key)?.Key ?? Key).Trim().ToLowerInvariant();
        if (id == WorkerKey.FullKeyId)
            return new Refusal(
                RefusalKind.BadInput,
                "That worker has the full key, which cannot be revoked. Replace the key file everywhere and restart."
            );
        if (!WorkerKey.IsId(id))
            return new Refusal(
                RefusalKind.BadInput,
                $"'{Key}' is not a worker key's id. Give the 8 digits that 'bjc key --key FILE' prints, "
                    + "or a worker as 'bjc cluster show' lists it."
            );
        var key = context.Node.Options.Key;
        var elsewhere = RevokedKeys.Add(context.Node.Store.Database, key, id)
            ? ""
            : $" To refuse it under other stores too, add its id to {RevokedKeys.FileOf(key)}, which bjc cannot write.";
        return new Notice($"The worker key {id} is revoked, and its workers are being cut off.{elsewhere}");
    }
}
