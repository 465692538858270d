using System.Runtime.InteropServices;
using BlackjackCluster.Analysis;

namespace BlackjackCluster.Sweeps;

/// <summary>
/// Where a sweep stands, as a function of its file and its stored rows alone. That is why growing, resuming and halving
/// cannot depend on timing: the coordinator and the reports both work it out from the same rows.
/// </summary>
internal sealed class SweepLedger
{
    private readonly Dictionary<string, int> configNumbers;
    private readonly Dictionary<long, int> seedNumbers;
    private readonly RunRow[][] rows;
    private readonly ConfigState[] configs;
    private readonly Queue<int> due = [];

    /// <summary>The runs in <see cref="due"/> that still need work. A row can arrive for one that was never taken, from before an edit.</summary>
    private readonly HashSet<int> untaken = [];

    public SweepLedger(Sweep sweep, IEnumerable<RunRow> stored)
    {
        Sweep = sweep;
        configNumbers = sweep.Configs.Index().ToDictionary(config => config.Item.Id, config => config.Index);
        seedNumbers = sweep.Seeds.Index().ToDictionary(seed => seed.Item, seed => seed.Index);
        rows = new RunRow[sweep.RunCount][];
        Array.Fill(rows, []);
        configs = new ConfigState[sweep.Configs.Count];
        foreach (var row in stored)
        {
            if (RunOf(row) is { } run)
                rows[run] = [.. rows[run], row with { Config = sweep.ConfigOf(run).Id }];
        }

        foreach (var bracket in Bracket.FirstRungs(sweep))
            Enter(bracket, 0);
    }

    public Sweep Sweep { get; }

    /// <summary>Runs that need no more work: finished, pruned or failed.</summary>
    public int RunsDone { get; private set; }

    public int RunsFailed { get; private set; }

    public long HandsDone { get; private set; }

    public bool IsFinished => RunsDone == Sweep.RunCount;

    /// <summary>The number of runs that need work and have not been taken.</summary>
    public int DueCount => untaken.Count;

    /// <summary>Takes a run that needs work. It is due again only if a later rung keeps it.</summary>
    public bool TryTakeDue(out int run)
    {
        while (due.TryDequeue(out run))
        {
            if (untaken.Remove(run))
                return true;
        }

        return false;
    }

    /// <summary>The generations that a run is to reach at its current rung.</summary>
    public long Target(int run) => configs[run / Sweep.Seeds.Count].Target;

    /// <summary>The stored row that says where a run stands: the furthest that is not past its target.</summary>
    public RunRow? Current(int run)
    {
        RunRow? current = null;
        foreach (var row in rows[run])
        {
            if (
                (row.Failed ? row.Generations == Target(run) : row.Generations <= Target(run))
                && !(current?.Generations > row.Generations)
            )
                current = row;
        }

        return current;
    }

    public RunStatus StatusOf(int run) =>
        !configs[run / Sweep.Seeds.Count].IsLastRung || !AtTarget(run) ? RunStatus.Unfinished
        : Current(run)!.Value.Failed ? RunStatus.Failed
        : Target(run) == Sweep.ConfigOf(run).Generations ? RunStatus.Finished
        : RunStatus.Pruned;

    /// <summary>Takes note of a row that has been stored. Rows of other sweeps' runs, and repeats, change nothing.</summary>
    public void Record(RunRow row)
    {
        if (RunOf(row) is not { } run || AtTarget(run))
            return;
        Count(run, -1);
        rows[run] =
        [
            .. rows[run]
                .Where(old =>
                    old.Generations > row.Generations
                    || (old.Generations < row.Generations && old.Kind != RowKind.Checkpoint)
                ),
            row,
        ];
        Count(run, 1);
        ref var config = ref configs[run / Sweep.Seeds.Count];
        config.Standing = null;
        if (!AtTarget(run))
            return;
        untaken.Remove(run);
        if (--config.Rung!.Waiting == 0)
            Leave(config.Rung);
    }

    /// <summary>Config numbers, best first. Ties go by id, so the order in the file does not matter.</summary>
    public IEnumerable<int> BestFirst(IEnumerable<int>? among = null) =>
        (among ?? Enumerable.Range(0, configs.Length))
            .OrderBy(config => StandingOf(config).Order)
            .ThenBy(config => Sweep.Configs[config].Id, StringComparer.Ordinal);

    public Standing StandingOf(int config) => configs[config].Standing ??= Judge(config);

    public IEnumerable<int> RunsOf(int config) => Enumerable.Range(config * Sweep.Seeds.Count, Sweep.Seeds.Count);

    /// <summary>The score that ranks a run: its gap to best play, by the sweep's choice of EV.</summary>
    public double Gap(int run, RunRow row) =>
        Oracle.For(Sweep.ConfigOf(run).Rules).Ev - (Sweep.RankBy == RankBy.Ev ? row.Ev : row.EvGreedy);

    public bool AtTarget(int run) =>
        Current(run) is { Kind: not RowKind.Checkpoint } row && row.Generations == Target(run);

    private Standing Judge(int config)
    {
        List<double> reached = [],
            underWay = [];
        var failed = 0;
        foreach (var run in RunsOf(config))
        {
            if (Current(run) is not { } row)
                continue;
            if (row.Failed)
                failed++;
            else
                (AtTarget(run) ? reached : underWay).Add(Gap(run, row));
        }

        var gaps = reached.Count > 0 ? reached : underWay;
        var gap = gaps.Count == 0 ? 0 : Averages.InterquartileMean(CollectionsMarshal.AsSpan(gaps));
        return new Standing(gaps.Count == 0, failed, configs[config].RungsShort, reached.Count == 0, gap);
    }

    private void Enter(Bracket bracket, int number)
    {
        var rung = new Rung(bracket, number, bracket.IsLast);
        foreach (var config in bracket.Configs)
        {
            Change(
                config,
                new ConfigState
                {
                    Rung = rung,
                    Target = bracket.Target(config),
                    IsLastRung = rung.IsLast,
                }
            );
            foreach (var run in RunsOf(config).Where(run => !AtTarget(run)))
            {
                due.Enqueue(run);
                untaken.Add(run);
                rung.Waiting++;
            }
        }

        if (rung.Waiting == 0)
            Leave(rung);
    }

    private void Leave(Rung rung)
    {
        if (rung.IsLast)
            return;
        var next = rung.Bracket.Next(BestFirst(rung.Bracket.Configs));
        foreach (var config in rung.Bracket.Configs.Except(next.Configs))
        {
            var pruned = configs[config].Target < Sweep.Configs[config].Generations;
            Change(
                config,
                configs[config] with
                {
                    IsLastRung = true,
                    RungsShort = pruned ? int.MaxValue - rung.Number : 0,
                    Standing = null,
                }
            );
        }

        Enter(next, rung.Number + 1);
    }

    private void Change(int config, ConfigState state)
    {
        foreach (var run in RunsOf(config).Where(_ => configs[config].Rung is not null))
            Count(run, -1);
        configs[config] = state;
        foreach (var run in RunsOf(config))
            Count(run, 1);
    }

    private void Count(int run, int sign)
    {
        var status = StatusOf(run);
        RunsDone += status == RunStatus.Unfinished ? 0 : sign;
        RunsFailed += status == RunStatus.Failed ? sign : 0;
        HandsDone += Current(run) is { Failed: false } row
            ? sign * row.Generations * Sweep.ConfigOf(run).HandsPerGeneration
            : 0;
    }

    private int? RunOf(RunRow row) =>
        configNumbers.TryGetValue(row.Config, out var config) && seedNumbers.TryGetValue(row.Seed, out var seed)
            ? config * Sweep.Seeds.Count + seed
            : null;

    private record struct ConfigState(Rung? Rung, long Target, bool IsLastRung, int RungsShort, Standing? Standing);

    private sealed record Rung(Bracket Bracket, int Number, bool IsLast)
    {
        /// <summary>Runs that have yet to reach this rung's budget.</summary>
        public int Waiting { get; set; }
    }
}
