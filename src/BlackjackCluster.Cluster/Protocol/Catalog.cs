using System.Collections.Immutable;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.SweepFiles;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>A sweep as the journal has it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Text">Its current file.</param>
/// <param name="Placement">As last submitted.</param>
/// <param name="State">What an operator last asked for, unless it has finished.</param>
/// <param name="Totals">Set once it has finished, so that recovery need not read its runs.</param>
internal sealed record CatalogEntry(
    string Name,
    string Text,
    Placement Placement,
    SweepState State,
    SweepProgress? Totals
)
{
    /// <summary>
    /// Whether it is paused only because this process was started for another sweep. It is never stored.
    /// </summary>
    public bool Held { get; init; }

    public Sweep Parse() => SweepFile.ParseStored(Text, $"the stored sweep {Name}");
}

/// <summary>The coordinator's persistent state: a fold over its events.</summary>
internal sealed record Catalog(long Term, ImmutableSortedDictionary<string, CatalogEntry> Sweeps)
{
    public const string PersistenceId = "coordinator";

    public static Catalog Empty { get; } =
        new(0, ImmutableSortedDictionary.Create<string, CatalogEntry>(StringComparer.Ordinal));

    /// <summary>Sweeps that are gone while some of their rows remain. Their names are not yet free.</summary>
    public ImmutableHashSet<string> Deleting { get; init; } = [];

    public IReadOnlyCollection<string> Names => [.. Sweeps.Keys];

    public static string Unknown(string name, IReadOnlyCollection<string> known) =>
        $"There is no sweep named '{name}'. "
        + known.Count switch
        {
            0 => "There are none yet: start one with 'bjc run' or 'bjc sweep submit'.",
            > 20 => "'bjc sweep list' shows the names.",
            _ => Spelling.Suggest(name, known),
        };

    public CatalogEntry? Find(string name) => Sweeps.GetValueOrDefault(name);

    /// <exception cref="BadInputException">There is no such sweep.</exception>
    public CatalogEntry Require(string name) => Find(name) ?? throw new BadInputException(Unknown(name, Names));

    public Catalog Apply(IMessage change) =>
        change switch
        {
            TermStarted started => this with { Term = started.Term },
            SweepSubmitted submitted => With(
                new CatalogEntry(submitted.Name, submitted.Text, submitted.Placement, SweepState.Running, null)
            ),
            SweepStateChanged changed => With(Sweeps[changed.Name] with { State = changed.State, Totals = null }),
            SweepFinished { Progress: var totals } => With(
                Sweeps[totals.Name] with
                {
                    State = SweepState.Finished,
                    Totals = totals,
                }
            ),
            SweepDeleted deleted => this with
            {
                Sweeps = Sweeps.Remove(deleted.Name),
                Deleting = deleted.RowsRemain ? Deleting.Add(deleted.Name) : Deleting.Remove(deleted.Name),
            },
            _ => throw new InvalidDataException($"{change.Descriptor.Name} is not an event of the coordinator."),
        };

    private Catalog With(CatalogEntry entry) => this with { Sweeps = Sweeps.SetItem(entry.Name, entry) };
}
