namespace BlackjackCluster.Cluster;

/// <summary>
/// Keeps the scheduler's sweeps in step with the catalog. A sweep whose file has changed first checkpoints its work in progress,
/// and is then read afresh from the store. A finished one leaves only its totals in memory.
/// </summary>
internal sealed class SweepBoard(Scheduler scheduler, Action<ReadLedger> read, Action<SweepCompleted> completed)
{
    public const string EverySweep = "*";

    /// <summary>A generation that takes longer than this is given up rather than waited for.</summary>
    public static readonly TimeSpan WrapUpTime = TimeSpan.FromSeconds(3);

    private readonly SortedDictionary<string, Place> places = new(StringComparer.Ordinal);
    private readonly List<Place> unfinished = [];

    public bool IsQuiet => Active.All(scheduler.IsQuiet);

    public IEnumerable<ActiveSweep> Active => unfinished.Select(place => place.Sweep).OfType<ActiveSweep>();

    /// <summary>Whether the named sweep is still being read, or is still storing its work after a pause.</summary>
    public bool IsSettling(string name, TimeSpan now) =>
        unfinished.Exists(place =>
            (name == EverySweep || name == place.Entry.Name)
            && (
                place.Reading is not null
                || place.ReloadBy is not null
                || (
                    place.Sweep is { State: not SweepState.Running } sweep
                    && now < place.Changed + WrapUpTime
                    && !scheduler.IsQuiet(sweep)
                )
            )
        );

    public void Change(SweepChanged change, TimeSpan now)
    {
        var entry = change.Entry;
        if (!places.TryGetValue(entry.Name, out var place))
            places.Add(entry.Name, place = new Place(entry));
        var retry = change.Submitted && place.Sweep?.Ledger.RunsFailed != 0;
        var current = place.Sweep is not null && place.ReloadBy is null && place.Entry.Text == entry.Text && !retry;
        (place.Entry, place.Reading, place.Changed) = (entry, null, now);
        place.ForgetCrashes |= retry;
        unfinished.Remove(place);
        if (entry.Totals is not null)
        {
            Unload(place, now);
            return;
        }

        unfinished.Add(place);
        place.ReloadBy = current ? null : place.ReloadBy ?? now + WrapUpTime;
        if (place.Sweep is { } sweep)
            Set(sweep, current ? entry.State : SweepState.Paused, entry.Placement);
    }

    public void Read(LedgerRead ledger, TimeSpan now)
    {
        if (
            places.GetValueOrDefault(ledger.Entry.Name) is not { } place
            || !ReferenceEquals(place.Reading, ledger.Entry)
        )
            return;
        (place.Sweep, place.Reading, place.ForgetCrashes, place.Unreadable) = (
            ledger.Sweep,
            null,
            false,
            ledger.Unreadable
        );
        if (ledger.Sweep is null)
            return;
        scheduler.Add(ledger.Sweep);
        Set(ledger.Sweep, place.Entry.State, place.Entry.Placement);
        ledger.Sweep.Rate.Sample(now, ledger.Sweep.Ledger.HandsDone);
    }

    public void Remove(string name, TimeSpan now)
    {
        if (!places.Remove(name, out var place))
            return;
        Unload(place, now);
        unfinished.Remove(place);
    }

    /// <summary>Stops handing out work, and asks for checkpoints.</summary>
    public void WrapUpAll()
    {
        foreach (var sweep in Active)
            Set(sweep, SweepState.Paused, sweep.Placement);
    }

    /// <summary>Moves on the sweeps that have gone quiet or finished.</summary>
    public void Review(TimeSpan now)
    {
        for (var i = unfinished.Count - 1; i >= 0; i--)
        {
            var place = unfinished[i];
            if (
                place.ReloadBy is { } deadline
                && (place.Sweep is null || now >= deadline || scheduler.IsQuiet(place.Sweep))
            )
            {
                Unload(place, now);
                (place.ReloadBy, place.Reading) = (null, place.Entry);
                read(new ReadLedger(place.Entry, place.ForgetCrashes));
            }
            else if (place is { ReloadBy: null, Sweep: { Ledger.IsFinished: true } sweep })
            {
                var totals = sweep.Progress(now);
                completed(new SweepCompleted(place.Entry, totals));
                place.Entry = place.Entry with { State = SweepState.Finished, Totals = totals };
                Unload(place, now);
                unfinished.RemoveAt(i);
            }
        }
    }

    public IEnumerable<SweepProgress> Progress(TimeSpan now) =>
        places.Values.Select(place =>
        {
            if (place.Entry.Totals is { } totals)
                return totals;

            // A sweep that wraps up for a new file is still in the state that its operator asked for.
            var progress = place.Sweep?.Progress(now)
                ?? new SweepProgress { Name = place.Entry.Name, Placement = place.Entry.Placement };
            (progress.State, progress.Held, progress.Unreadable) = (
                place.Entry.State,
                place.Entry.Held,
                place.Unreadable
            );
            return progress;
        });

    private void Set(ActiveSweep sweep, SweepState state, Placement placement)
    {
        (sweep.State, sweep.Placement) = (state, placement);
        if (state != SweepState.Running)
            scheduler.WrapUp(sweep);
    }

    private void Unload(Place place, TimeSpan now)
    {
        if (place.Sweep is { } sweep)
            scheduler.Remove(sweep, now);
        place.Sweep = null;
    }

    private sealed class Place(CatalogEntry entry)
    {
        public CatalogEntry Entry { get; set; } = entry;

        public TimeSpan Changed { get; set; }

        public ActiveSweep? Sweep { get; set; }

        /// <summary>Set while the old version's work wraps up.</summary>
        public TimeSpan? ReloadBy { get; set; }

        /// <summary>The entry whose ledger is being read. An answer for any other is out of date.</summary>
        public CatalogEntry? Reading { get; set; }

        public bool ForgetCrashes { get; set; }

        public string Unreadable { get; set; } = "";
    }
}
