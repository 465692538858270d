namespace BlackjackCluster.Cluster;

internal enum PolicyChoice
{
    Best,
    All,
}

internal sealed record SubmitCommand(string Text, Placement Placement) : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorDesk desk)
    {
        var request = new SubmitSweep { Text = Text, Placement = Placement };
        if (request.CalculateSize() > NodeHocon.MostPayloadBytes)
            return new Refusal(
                RefusalKind.BadInput,
                $"The sweep's text is over the limit of {NodeHocon.MostPayloadBytes} bytes. Use ranges and random axes."
            );
        var accepted = await desk.AskLeaderAsync<Accepted>(request, OperatorDesk.LongWait);
        return new Submission(
            accepted.Name,
            [.. accepted.Changes],
            await desk.StatusAsync(accepted.Name, OperatorDesk.LongWait)
        );
    }
}

internal sealed record ListCommand : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorDesk desk)
    {
        var overview = await desk.OverviewAsync(OperatorDesk.ShortWait, SweepBoard.EverySweep);
        return new SweepList([.. overview.Sweeps.Select(sweep => SweepStatus.Of(sweep, overview.StoreError))]);
    }
}

internal sealed record StatusCommand(string Name, bool Watching = false) : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorDesk desk) =>
        await desk.StatusAsync(Name, OperatorDesk.ShortWait);
}

internal sealed record SetStateCommand(string Name, SweepState State) : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorDesk desk)
    {
        await desk.AskLeaderAsync<Accepted>(new SetSweepState { Name = Name, State = State }, OperatorDesk.LongWait);
        return await desk.StatusAsync(Name, OperatorDesk.LongWait);
    }
}

internal sealed record DeleteCommand(string Name) : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorDesk desk)
    {
        await desk.AskLeaderAsync<Accepted>(new DeleteSweep { Name = Name }, OperatorDesk.LongWait * 10);
        return new Notice($"Deleted {Name}.");
    }
}

internal sealed record ExportCommand(string Name, string Directory, PolicyChoice Policies) : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorDesk desk)
    {
        var export = desk.Node.Options.Export
            ?? throw new RefusalException(RefusalKind.Unavailable, "This host cannot write results.");
        export(desk.Results(Name), Directory, Policies == PolicyChoice.All);
        return Task.FromResult<IReply>(new Notice($"Wrote the results of {Name} to {Path.GetFullPath(Directory)}."));
    }
}
