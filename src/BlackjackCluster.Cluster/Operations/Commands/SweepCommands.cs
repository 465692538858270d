using BlackjackCluster.Cluster.Coordination;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Sweeps.Shipping;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Cluster.Operations.Commands;

internal enum PolicyChoice
{
    Best,
    All,
}

internal sealed record SubmitCommand(string Text, Placement Placement) : OperatorCommand
{
    /// <summary>The files that its commands ship.</summary>
    public Shipment Files { get; init; } = Shipment.None;

    /// <summary>Only for a sender who has shown the key.</summary>
    public bool MayHaveCommands { get; init; }

    public override async Task<IReply> RunAsync(OperatorContext context)
    {
        var request = new SubmitSweep
        {
            Text = Text,
            Placement = Placement,
            MayHaveCommands = MayHaveCommands,
        };
        if (request.CalculateSize() > NodeHocon.MostPayloadBytes)
            return new Refusal(
                RefusalKind.BadInput,
                $"The sweep's text is over the limit of {NodeHocon.MostPayloadBytes} bytes. Use ranges and random axes."
            );
        if (Files.Listings.Count > 0)
            ShippedBundles.Save(SweepFile.Parse(Text, "the submitted sweep"), Files, context.Node.Store.Database);
        var accepted = await context.ChangeAsync(request, OperatorContext.LongWait);
        return new Submission(
            accepted.Name,
            [.. accepted.Changes],
            await context.StatusAsync(accepted.Name, OperatorContext.LongWait)
        );
    }
}

/// <summary>Asks which contents a submission has to send along.</summary>
internal sealed record LackingFilesCommand(string Name, IReadOnlyList<string> Digests) : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorContext context)
    {
        using var connection = context.Node.Store.Database.Open();
        return Task.FromResult<IReply>(new LackingFiles([.. new StoredFiles(connection, Name).Lacking(Digests)]));
    }
}

internal sealed record ListCommand : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorContext context)
    {
        var overview = await context.OverviewAsync(OperatorContext.ShortWait, SweepBoard.EverySweep);
        return new SweepList([.. overview.Sweeps.Select(sweep => SweepStatus.Of(sweep, overview.StoreError))]);
    }
}

internal sealed record StatusCommand(string Name, bool Watching = false) : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorContext context) =>
        await context.StatusAsync(Name, OperatorContext.ShortWait);
}

internal sealed record SetStateCommand(string Name, SweepState State) : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorContext context)
    {
        await context.ChangeAsync(new SetSweepState { Name = Name, State = State }, OperatorContext.LongWait);
        return await context.StatusAsync(Name, OperatorContext.LongWait);
    }
}

internal sealed record DeleteCommand(string Name) : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorContext context)
    {
        await context.ChangeAsync(new DeleteSweep { Name = Name }, OperatorContext.LongWait * 10);
        return new Notice($"Deleted {Name}.");
    }
}

internal sealed record PruneCommand(string Name, bool Checkpoints) : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorContext context)
    {
        var request = new PruneSweep { Name = Name, Checkpoints = Checkpoints };
        return new Notice((await context.ChangeAsync(request, OperatorContext.LongWait * 10)).Changes.Single());
    }
}

internal sealed record ExportCommand(string Name, string Directory, PolicyChoice Policies) : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorContext context)
    {
        var export = context.Node.Options.Export
            ?? throw new RefusalException(RefusalKind.Unavailable, "This host cannot write results.");
        return Task.FromResult(
            context.Node.Store.InSnapshot<IReply>(contents =>
            {
                export(OperatorContext.Results(contents.Results, Name), Directory, Policies == PolicyChoice.All);
                return new Notice($"Wrote the results of {Name} to {Path.GetFullPath(Directory)}.");
            })
        );
    }
}
