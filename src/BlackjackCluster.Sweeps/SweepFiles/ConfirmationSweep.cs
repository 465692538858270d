using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>A sweep of the contenders' winners, on seeds that had no part in choosing them.</summary>
/// <param name="Text">Its sweep file.</param>
/// <param name="Seeds">As <c>--seeds</c> takes them.</param>
internal sealed record ConfirmationSweep(string Text, string Seeds)
{
    /// <summary>In a results folder.</summary>
    public const string FileName = "confirm.yaml";

    private const string NameSuffix = "-confirm";

    /// <summary>Its commands are held to the <paramref name="outsideFiles"/> that their runs have read.</summary>
    public static ConfirmationSweep Of(Sweep sweep, IReadOnlyList<Config> winners, OutsideFileVersions outsideFiles)
    {
        var name = sweep.Name[..Math.Min(sweep.Name.Length, SweepLimits.NameLength - NameSuffix.Length)] + NameSuffix;
        var seeds = ConfirmReader.FreshSeeds(sweep.Seeds);

        // A file runs each entry under each rule set. Where rule sets have different winners, labels keep them apart.
        var distinct = winners
            .DistinctBy(winner => (winner.Contender.Name, winner.Method.Name, winner.ParamsJson, winner.Command?.Key))
            .ToList();
        var byName = distinct.ToLookup(winner => winner.Contender.Name);
        var labels = ShortLabels.Apart(distinct.Select(LabelOf), SweepLimits.NameLength);
        var plan = new SweepPlan(
            name,
            [.. winners.Select(winner => winner.Problem).Distinct()],
            seeds,
            sweep.Objective,
            [.. distinct.Zip(labels, EntryOf)]
        );
        return new ConfirmationSweep(SweepText.Filled(plan), SeedList.Ranges(seeds).Single());

        string LabelOf(Config winner) =>
            winner.Contender.Name + (byName[winner.Contender.Name].Count() > 1 ? $" tuned for {winner.Problem}" : "");

        Entry EntryOf(Config winner, string label)
        {
            List<Axis> axes =
            [
                .. winner.Settings.Values.Select(setting => new GridAxis(setting.Parameter.Name, [setting.Value])),
            ];
            return new Entry(Line: 0, winner.Method, winner.Hands, HandsField: null, axes, Samples: 1, IsSound: true)
            {
                Command = outsideFiles.Pinned(winner),
                Label = label == winner.Method.Name ? null : label,
            };
        }
    }

    /// <summary>What to type in a shell to run it from this path.</summary>
    public string ShellLine(string path) => $"bjc run {ForShell(path)} --seeds {Seeds}";

    private static string ForShell(string path)
    {
        var word = path.StartsWith('-') ? $"./{path}" : path;
        var isPlain = word.All(letter => char.IsLetterOrDigit(letter) || "-_./".Contains(letter));
        return isPlain ? word : $"'{word.Replace("'", @"'\''")}'";
    }
}
