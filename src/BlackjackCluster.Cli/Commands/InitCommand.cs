using System.CommandLine;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Cli.Commands;

internal static class InitCommand
{
    /// <summary>Each learner's name here, and that of its files in <c>src/python/examples</c>.</summary>
    private static readonly OrderedDictionary<string, string> Learners = new()
    {
        ["script"] = "train",
        ["sb3"] = "sb3_ppo",
        ["python"] = "tabular",
        ["python-dqn"] = "dqn",
        ["python-ppo"] = "ppo",
        ["python-counting"] = "counting",
    };

    public static Command Create()
    {
        string[] names = [.. Presets.Names, .. Learners.Keys];
        var preset = new Argument<string>("PRESET") { Description = $"One of: {string.Join(", ", names)}." };
        preset.CompletionSources.Add(names);
        var command = new Command("init", "Print a preset as a sweep file to edit, or write a Python learner.")
        {
            preset,
        };
        command.SetAction(parsed =>
        {
            var name = parsed.GetRequiredValue(preset);
            if (Learners.TryGetValue(Spelling.Fold(name), out var example))
                WriteLearner(example);
            else if (Presets.Text(name) is not null)
                Console.Write(Presets.Commented(name));
            else
                throw new BadInputException($"'{name}' is not a preset. {Spelling.Suggest(name, names)}");
        });
        return command.WithExamples("bjc init paper > study.yaml", "bjc init script");
    }

    /// <summary>Writes a script and its sweep into the current folder, unless that would replace something.</summary>
    private static void WriteLearner(string example)
    {
        var script = $"{example}.py";
        var sweep = $"{example}.yaml";
        string[] files = [script, sweep];
        if (files.FirstOrDefault(Path.Exists) is { } taken)
            throw new BadInputException($"{taken} is here already, so nothing was written. Use another folder.");
        foreach (var file in files)
            File.WriteAllText(file, EmbeddedText.Read(typeof(InitCommand), $"Examples/{file}"));
        Console.Error.WriteLine($"Wrote {script} and {sweep}. Edit them, or start with: bjc run {sweep}");
    }
}
