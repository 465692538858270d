using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>
/// Gives the scheduler the sweeps that the catalog lists, and takes them away when they change or end. Each sweep is
/// at one of these stages:
/// <code>
/// WrappingUp -> Reading -> Loaded -> Finished
///                  |         \-> Failed
///                  \-> Unreadable
/// </code>
/// A new file, or a retry of failed runs, takes a sweep from any stage back to the first. Work in progress is then
/// stored before the sweep's rows are read again, so none is lost.
/// </summary>
/// <param name="scheduler">It is given each sweep that has been loaded.</param>
/// <param name="read">
/// Asks for a sweep's ledger, and says whether its crashed runs get another try. The answer comes to
/// <see cref="Read"/>.
/// </param>
/// <param name="completed">It is called once for a sweep whose runs are all stored.</param>
/// <param name="failed">It is called once for a sweep that cannot give sound results.</param>
internal sealed class SweepBoard(
    Scheduler scheduler,
    Action<CatalogEntry, bool> read,
    Action<CatalogEntry, SweepProgress> completed,
    Action<SweepProgress> failed
)
{
    public const string EverySweep = "*";

    /// <summary>A generation that takes longer than this is given up rather than waited for.</summary>
    public static readonly TimeSpan WrapUpTime = TimeSpan.FromSeconds(3);

    private readonly SortedDictionary<string, Place> places = new(StringComparer.Ordinal);

    /// <summary>These are reviewed after every message, so finished sweeps are left out to keep that quick.</summary>
    private readonly List<Place> unfinished = [];

    public bool IsQuiet => Active.All(scheduler.IsQuiet);

    public IEnumerable<ActiveSweep> Active => unfinished.Select(place => place.Stage.Sweep).OfType<ActiveSweep>();

    /// <summary>Whether the named sweep is still being read, or is still storing its work after a pause.</summary>
    public bool IsSettling(string name, TimeSpan now) =>
        unfinished.Exists(place => (name == EverySweep || name == place.Entry.Name) && IsSettling(place, now));

    /// <summary>Takes in a sweep's new entry. If it was submitted, its failed runs get another try.</summary>
    public void Change(CatalogEntry entry, bool submitted, TimeSpan now)
    {
        places.TryAdd(entry.Name, new Place(entry, new WrappingUp(null, now)));
        var place = places[entry.Name];
        var retries = submitted && place.Stage.Sweep?.Ledger.Runs.Failed != 0;
        var staysLoaded = place.Stage is Loaded && place.Entry.Text == entry.Text && !retries;
        place.Entry = entry;
        place.Changed = now;
        place.ForgetCrashes |= retries;
        if (submitted)
            place.Stage.Sweep?.Unmet.Clear();

        if (entry.Totals is { } totals)
            Move(place, new Finished(totals), now);
        else if (staysLoaded)
            Move(place, place.Stage, now);
        else
            Move(place, place.Stage as WrappingUp ?? new WrappingUp(place.Stage.Sweep, now + WrapUpTime), now);
    }

    public void Read(CatalogEntry entry, SweepLedger? ledger, string unreadable, TimeSpan now)
    {
        // The sweep may have changed while it was read. Another reading is then on its way.
        var place = places.GetValueOrDefault(entry.Name);
        if (place is not { Stage: Reading } || !ReferenceEquals(place.Entry, entry))
            return;
        place.ForgetCrashes = false;
        Move(place, ledger is null ? new Unreadable(unreadable) : new Loaded(new ActiveSweep(ledger)), now);
    }

    public void Remove(string name, TimeSpan now)
    {
        if (!places.Remove(name, out var place))
            return;
        if (place.Stage.Sweep is { } sweep)
            scheduler.Remove(sweep, now);
        unfinished.Remove(place);
    }

    /// <summary>Stops handing out work, and asks for checkpoints.</summary>
    public void WrapUpAll()
    {
        foreach (var sweep in Active)
            Set(sweep, SweepState.Paused);
    }

    /// <summary>Moves on the sweeps that have gone quiet, failed or finished.</summary>
    public void Review(TimeSpan now)
    {
        for (var i = unfinished.Count - 1; i >= 0; i--)
        {
            var place = unfinished[i];
            if (
                place.Stage is WrappingUp old
                && (old.Sweep is null || now >= old.Until || scheduler.IsQuiet(old.Sweep))
            )
                Move(place, new Reading(), now);
            else if (place.Stage is Loaded { Sweep: { Failure: not null } unsound })
                Move(place, new Failed(unsound.Progress(now)), now);
            else if (place.Stage is Loaded { Sweep: { Ledger.IsFinished: true } sweep })
                Move(place, new Finished(sweep.Progress(now)), now);
        }
    }

    public IEnumerable<SweepProgress> Progress(TimeSpan now) => places.Values.Select(place => Progress(place, now));

    private static SweepProgress Progress(Place place, TimeSpan now)
    {
        if (place.Stage is Finished finished)
            return finished.Totals;
        if (place.Stage is Failed ended)
            return ended.Totals;
        var progress = place.Stage.Sweep?.Progress(now) ?? new SweepProgress { Name = place.Entry.Name };

        // A sweep that wraps up for a new file is still in the state that its operator asked for.
        progress.State = place.Entry.State;
        progress.Placement = place.Entry.Placement;
        progress.Failure = "";
        progress.Held = place.Entry.Held;
        progress.Unreadable = (place.Stage as Unreadable)?.Cause ?? "";
        return progress;
    }

    private bool IsSettling(Place place, TimeSpan now) =>
        place.Stage switch
        {
            WrappingUp or Reading => true,
            Loaded { Sweep: { State: not SweepState.Running } sweep } => now < place.Changed + WrapUpTime
                && !scheduler.IsQuiet(sweep),
            _ => false,
        };

    /// <summary>Every change of stage passes through here.</summary>
    private void Move(Place place, Stage next, TimeSpan now)
    {
        var before = place.Stage.Sweep;
        place.Stage = next;
        if (before is not null && before != next.Sweep)
            scheduler.Remove(before, now);
        if (next is Finished)
            unfinished.Remove(place);
        else if (!unfinished.Contains(place))
            unfinished.Add(place);

        switch (next)
        {
            case WrappingUp { Sweep: { } sweep }:
                Set(sweep, SweepState.Paused);
                break;
            case Reading:
                read(place.Entry, place.ForgetCrashes);
                break;
            case Loaded { Sweep: { } sweep }:
                if (sweep != before)
                {
                    scheduler.Add(sweep);
                    sweep.Pace.Sample(now);
                }

                sweep.Placement = place.Entry.Placement;
                Set(sweep, place.Entry.State);
                break;
            case Finished finished when place.Entry.Totals is null:
                completed(place.Entry, finished.Totals);
                break;
            case Failed ended:
                failed(ended.Totals);
                break;
        }
    }

    private void Set(ActiveSweep sweep, SweepState state)
    {
        sweep.State = state;
        if (state != SweepState.Running)
            scheduler.WrapUp(sweep);
    }

    /// <summary><paramref name="Sweep"/> is what the scheduler holds of the sweep at this stage, if anything.</summary>
    private abstract record Stage(ActiveSweep? Sweep);

    /// <summary>Work that began under the sweep's previous file is being checkpointed.</summary>
    private sealed record WrappingUp(ActiveSweep? Sweep, TimeSpan Until) : Stage(Sweep);

    private sealed record Reading() : Stage(Sweep: null);

    private sealed record Loaded(ActiveSweep Sweep) : Stage(Sweep);

    private sealed record Unreadable(string Cause) : Stage(Sweep: null);

    /// <summary>The catalog still lists a failed sweep as unfinished, so each submission reads it again.</summary>
    private sealed record Failed(SweepProgress Totals) : Stage(Sweep: null);

    /// <summary>Only the totals of a finished sweep stay in memory.</summary>
    private sealed record Finished(SweepProgress Totals) : Stage(Sweep: null);

    /// <summary>What the board knows of one sweep.</summary>
    private sealed class Place(CatalogEntry entry, Stage stage)
    {
        public CatalogEntry Entry { get; set; } = entry;

        public Stage Stage { get; set; } = stage;

        public TimeSpan Changed { get; set; }

        /// <summary>Whether the next reading gives crashed runs another try.</summary>
        public bool ForgetCrashes { get; set; }
    }
}
