using BlackjackCluster.Cluster.Nodes;

namespace BlackjackCluster.Cluster.Operations.Replies;

internal sealed record MemberLine(
    string Address,
    IReadOnlyList<string> Roles,
    string Status,
    int Simulators,
    int Busy,
    long UnitsDone,
    long HandsDone,
    double HandsPerSecond,
    string? SetAside = null
);

/// <summary>The counts are since the present leader began.</summary>
internal sealed record ClusterView(
    string? Leader,
    IReadOnlyList<MemberLine> Members,
    long CheckpointsStored,
    long BytesStored,
    long LeasesReissued,
    string? StoreError
) : IReply
{
    public string ToText() =>
        PlainText.Table([
            ["address", "roles", "status", "busy", "units done", "hands/s"],
            .. Members.Select(member =>
                (string[])
                    [
                        member.Address,
                        string.Join(',', member.Roles) + (member.Address == Leader ? " (leader)" : ""),
                        member.Status,
                        $"{member.Busy}/{member.Simulators}",
                        $"{member.UnitsDone:N0}",
                        PlainText.Count(member.HandsPerSecond),
                    ]
            ),
        ])
        + string.Concat(
            Members
                .Where(member => member.SetAside is not null)
                .Select(member => $"\n{member.Address} is set aside. {member.SetAside}")
        )
        + (Leader is null ? "\nNo coordinator leads at present." : "")
        + (StoreError is null ? "" : $"\nThe store fails: {StoreError}");
}

internal sealed record ActorTree(IReadOnlyList<string> Actors) : IReply
{
    public string ToText() =>
        string.Join(
            '\n',
            Actors
                .Select(path => path.Split('/'))
                .Select(parts => $"{new string(' ', 2 * (parts.Length - 2))}/{parts[^1]}")
        );
}

internal sealed record LogLines(IReadOnlyList<LogLine> Lines, long Last) : IReply
{
    public string ToText() =>
        string.Join('\n', Lines.Select(line => $"{line.Time:yyyy-MM-ddTHH:mm:ssZ} {line.Level}: {line.Message}"));
}
