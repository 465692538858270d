using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>A sweep of one winner on seeds that had no part in choosing it, and so do not flatter it.</summary>
/// <param name="Text">Its sweep file.</param>
/// <param name="Seeds">As <c>--seeds</c> takes them.</param>
internal sealed record ConfirmationSweep(string Text, string Seeds)
{
    /// <summary>In a results folder.</summary>
    public const string FileName = "confirm.yaml";

    private const string NameSuffix = "-confirm";
    private const int SeedCount = 10;
    private const int SeedStep = 100;

    /// <summary><paramref name="command"/> is the winner's, held to the files that its runs read.</summary>
    public static ConfirmationSweep Of(Sweep sweep, Config winner, LearnerCommand? command)
    {
        var name = sweep.Name[..Math.Min(sweep.Name.Length, SweepLimits.NameLength - NameSuffix.Length)] + NameSuffix;
        var seeds = FreshSeeds([.. sweep.Seeds]);
        List<Axis> axes =
        [
            .. winner.Settings.Values.Select(setting => new GridAxis(setting.Parameter.Name, [setting.Value])),
        ];
        var entry = new Entry(Line: 0, winner.Method, winner.Hands, HandsField: null, axes, Samples: 1, IsSound: true)
        {
            Command = command,
        };
        var plan = new SweepPlan(name, [winner.Problem], seeds, sweep.Objective, [entry]);
        return new ConfirmationSweep(SweepText.Filled(plan), SeedList.Ranges(seeds).Single());
    }

    /// <summary>What to type in a shell to run it from this path.</summary>
    public string ShellLine(string path) => $"bjc run {ForShell(path)} --seeds {Seeds}";

    /// <summary>The first of 101..110, 201..210 and so on that the sweep has not used.</summary>
    private static List<long> FreshSeeds(HashSet<long> used)
    {
        for (long before = SeedStep; ; before += SeedStep)
        {
            List<long> seeds = [.. Enumerable.Range(1, SeedCount).Select(place => before + place)];
            if (!used.Overlaps(seeds))
                return seeds;
        }
    }

    private static string ForShell(string path)
    {
        var word = path.StartsWith('-') ? $"./{path}" : path;
        var isPlain = word.All(letter => char.IsLetterOrDigit(letter) || "-_./".Contains(letter));
        return isPlain ? word : $"'{word.Replace("'", @"'\''")}'";
    }
}
