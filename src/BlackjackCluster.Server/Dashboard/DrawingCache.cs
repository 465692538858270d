using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Sweeps.Results;
using Microsoft.AspNetCore.Html;

namespace BlackjackCluster.Server.Dashboard;

/// <summary>Markup, and a name by which a page says that it has it already.</summary>
internal sealed record Drawing(HtmlString Markup)
{
    public string Id { get; } = $"{Guid.NewGuid():N}";
}

/// <summary>
/// Keeps watching cheap, however many pages are open. It makes one drawing at a time, and reads a sweep again only when
/// its stored work has changed and a pause has passed since the last reading. The slower that reading was, the
/// longer the pause is.
/// </summary>
internal sealed class DrawingCache(Func<string, SweepResults> read, TimeProvider clock)
{
    public const int PausePerWork = 30;

    public static readonly TimeSpan LeastPause = TimeSpan.FromSeconds(3);

    private const int MostSweeps = 4;
    private const int MostChoices = 16;

    private readonly Lock queue = new();

    /// <summary>The one that was asked for last comes last.</summary>
    private readonly List<Reading> readings = [];

    private Task last = Task.CompletedTask;

    public Task<Drawing> GetAsync(SweepStatus status, RunChoice choice, CancellationToken cancellation)
    {
        lock (queue)
        {
            var turn = last.ContinueWith(
                _ => Get(status, choice),
                cancellation,
                TaskContinuationOptions.LazyCancellation,
                TaskScheduler.Default
            );
            last = turn;
            return turn;
        }
    }

    /// <summary>The status without what moves while the store stands still.</summary>
    private static SweepStatus WorkOf(SweepStatus status) =>
        status with
        {
            State = "",
            Placement = "",
            HandsPerSecond = 0,
            SecondsLeft = null,
            CheckpointAgeSeconds = null,
            StoreError = null,
            Waiting = null,
            Notices = null,
        };

    private Drawing Get(SweepStatus status, RunChoice choice)
    {
        var start = clock.GetTimestamp();
        var reading = readings.Find(known => known.Work.Name == status.Name);
        readings.RemoveAll(known => known == reading);
        if (reading is null || IsDue(reading, status))
        {
            var view = new Lazy<FiguresView>(() => new FiguresView(read(status.Name)));
            reading = new Reading(WorkOf(status), view, reading?.Cost ?? TimeSpan.Zero);
        }

        readings.Add(reading);
        if (readings.Count > MostSweeps)
            readings.RemoveAt(0);

        if (reading.Drawings.TryGetValue(choice, out var drawing))
            return drawing;
        var isFirst = reading.Drawings.Count == 0;
        if (reading.Drawings.Count == MostChoices)
            reading.Drawings.Clear();
        drawing = reading.Draw(choice);
        reading.Drawings[choice] = drawing;
        if (isFirst)
        {
            reading.Cost = clock.GetElapsedTime(start);
            reading.Ended = clock.GetTimestamp();
        }

        return drawing;
    }

    private bool IsDue(Reading reading, SweepStatus status)
    {
        var isStale = reading.Failed || reading.Work != WorkOf(status);
        return isStale && clock.GetElapsedTime(reading.Ended) >= reading.Pause;
    }

    private sealed class Reading(SweepStatus work, Lazy<FiguresView> view, TimeSpan earlierCost)
    {
        public SweepStatus Work => work;

        public Dictionary<RunChoice, Drawing> Drawings { get; } = [];

        public bool Failed { get; private set; }

        public long Ended { get; set; }

        public TimeSpan Cost { get; set; }

        /// <summary>
        /// One slow reading, such as the first with its compiling, does not lengthen it. Two in a row do.
        /// </summary>
        public TimeSpan Pause =>
            TimeSpan.FromTicks(Math.Max(LeastPause.Ticks, PausePerWork * Math.Min(Cost.Ticks, earlierCost.Ticks)));

        public Drawing Draw(RunChoice choice)
        {
            try
            {
                return new Drawing(view.Value.With(choice));
            }
            catch (Exception error)
            {
                // The store may fail, or the sweep be deleted, between any two reads.
                Failed = true;
                return new Drawing(FiguresView.Note($"The figures cannot be drawn at present: {error.Message}"));
            }
        }
    }
}
