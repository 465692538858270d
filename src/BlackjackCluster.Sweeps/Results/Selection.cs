using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.Results;

/// <summary>Sets the contenders of several stored sweeps side by side, or some of their configs.</summary>
internal static class Selection
{
    /// <param name="sweeps">One or more.</param>
    /// <param name="configs">Ids or their starts, each of which becomes a contender. It may be empty.</param>
    /// <param name="note">Is told what is left out.</param>
    /// <exception cref="BadInputException">The sweeps cannot be compared, or an id is not of one config.</exception>
    public static SweepResults Of(
        IReadOnlyList<SweepResults> sweeps,
        IReadOnlyList<string> configs,
        Action<string> note
    )
    {
        RefuseUnlike(sweeps);
        var wanted =
            configs.Count == 0
                ? sweeps.SelectMany(results => results.Contenders, (results, contender) => new Pick(results, contender))
                : configs.SelectMany(start => Matching(sweeps, start));

        // Files and rows name a run by its config and seed, so the results can hold it only once.
        Dictionary<(string Config, long Seed), SweepResults> owners = [];
        List<Pick> picks = [];
        foreach (var pick in wanted)
        {
            var runs = pick.Contender.Winner.Runs.Select(run => (run.Config.Id, run.Seed)).ToList();
            if (runs.Select(run => owners.GetValueOrDefault(run)).OfType<SweepResults>().FirstOrDefault() is { } owner)
            {
                var name = $"{pick.Contender.Name} of {pick.From.Sweep.Name}";
                note($"{name} is left out, since {owner.Sweep.Name} has runs of the same config and seeds.");
                continue;
            }

            runs.ForEach(run => owners.Add(run, pick.From));
            picks.Add(pick);
        }

        var names = picks.ToLookup(pick => pick.Contender.Name);
        var contenders = picks.ConvertAll(pick =>
            Named(pick, names[pick.Contender.Name].Count() > 1 ? $"{pick.From.Sweep.Name}: " : "")
        );
        return new SweepResults(Joined(sweeps, contenders, configs.Count > 0), contenders, new Stores(sweeps, owners));
    }

    private static void RefuseUnlike(IReadOnlyList<SweepResults> sweeps)
    {
        var first = sweeps[0].Sweep;
        foreach (var results in sweeps)
        {
            var sweep = results.Sweep;
            if (results.Failure is { } failure)
                throw new BadInputException($"{sweep.Name} has failed, so its configs cannot be compared. {failure}");
            if (sweep.Problem.GetType() != first.Problem.GetType())
                throw Unlike(sweep, $"{first.Problem} and {sweep.Problem} are graded differently");
            if (sweep.Objective != first.Objective)
                throw Unlike(sweep, $"one ranks by {first.Objective.Title}, and the other by {sweep.Objective.Title}");
        }

        BadInputException Unlike(Sweep other, string cause) =>
            new($"{first.Name} and {other.Name} cannot share a report: {cause}.");
    }

    /// <summary>The config in each sweep that has it. A confirmed one counts by its fresh seeds.</summary>
    private static List<Pick> Matching(IReadOnlyList<SweepResults> sweeps, string start)
    {
        List<Pick> picks =
        [
            .. from results in sweeps
            let labels = new ConfigLabels(results.Sweep.Configs)
            from config in results.Configs
            where config.Config.Id.StartsWith(start, StringComparison.OrdinalIgnoreCase)
            let name = labels.Of(config.Config)
            let confirmed = results.Contenders.FirstOrDefault(contender =>
                contender.IsConfirmed && contender.Winner.Config.Id == config.Config.Id
            )
            let alone = new Contender(name, config, "", Trials: 1, config.Runs.Sum(run => run.Hands))
            select new Pick(results, confirmed is null ? alone : confirmed with { Name = name, Choice = "" }),
        ];
        var count = picks.DistinctBy(pick => pick.Contender.Winner.Config.Id).Count();
        return count == 1
            ? picks
            : throw new BadInputException(
                $"--configs: {count} configs have an id that starts with '{start}'. summary.csv lists the ids."
            );
    }

    /// <summary>The name becomes the config's label, so that every figure and table goes by it.</summary>
    private static Contender Named(Pick pick, string prefix)
    {
        var (winner, name) = (pick.Contender.Winner, prefix + pick.Contender.Name);
        var config = winner.Config.With(label: name);
        return pick.Contender with
        {
            Name = name,
            Winner = winner with
            {
                Config = config,
                Runs = [.. winner.Runs.Select(run => run with { Config = config })],
            },
        };
    }

    private static Sweep Joined(IReadOnlyList<SweepResults> sweeps, List<Contender> contenders, bool isOfConfigs)
    {
        var winners = contenders.ConvertAll(contender => contender.Winner);
        return new Sweep(
            string.Join('+', sweeps.Select(results => results.Sweep.Name)) + (isOfConfigs ? "+configs" : ""),
            [.. winners.SelectMany(winner => winner.Runs).Select(run => run.Seed).Distinct().Order()],
            winners.ConvertAll(winner => winner.Config),
            Halving: null,
            sweeps[0].Sweep.Objective,
            string.Join("---\n", sweeps.Select(results => results.Sweep.Text))
        );
    }

    private sealed record Pick(SweepResults From, Contender Contender);

    /// <summary>Reads each run from the sweep that it was picked from.</summary>
    private sealed class Stores(IReadOnlyList<SweepResults> sweeps, Dictionary<(string, long), SweepResults> owners)
        : IStoredRuns
    {
        public IReadOnlyList<RunRow> Rows(Measure measure) =>
            [
                .. from results in sweeps
                from row in results.Stored.Rows(measure)
                where owners.GetValueOrDefault((row.Config, row.Seed)) == results
                select row,
            ];

        public RunRecord? Record(string config, long seed, long target) =>
            owners[(config, seed)].Stored.Record(config, seed, target);

        public Checkpoint? Checkpoint(string config, long seed, long target) =>
            owners[(config, seed)].Stored.Checkpoint(config, seed, target);

        public Stream? OpenAttachment(string config, long seed, Attachment attachment) =>
            owners[(config, seed)].Stored.OpenAttachment(config, seed, attachment);

        /// <summary>Two sweeps may ship different files under one name, so their code cannot share a folder.</summary>
        public FileBundle? Bundle(string digest) => sweeps is [var only] ? only.Stored.Bundle(digest) : null;
    }
}
