namespace BlackjackCluster.Cluster.Operations.Palette;

/// <summary>
/// A group of operator commands as pbm offers it. All but the calls into Petabridge.Cmd is in this folder, so that it
/// builds and is tested without the package.
/// </summary>
internal sealed record OperatorPalette(string Name, IReadOnlyList<PaletteCommand> Commands)
{
    private static readonly string[] PetabridgesOwn = ["cluster", "actor", "log"];

    public static IReadOnlyList<OperatorPalette> All { get; } =
    [
        .. OperatorCommands
            .All.Select(known => known == OperatorCommands.Submit ? OperatorCommands.SubmitWithoutCommands : known)
            .GroupBy(definition => definition.Group)
            .Select(group => new OperatorPalette(
                PetabridgesOwn.Contains(group.Key) ? $"bjc-{group.Key}" : group.Key,
                [.. group.Select(definition => new PaletteCommand(definition))]
            )),
    ];
}
