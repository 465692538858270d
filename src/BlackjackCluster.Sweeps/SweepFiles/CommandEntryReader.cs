using System.Security.Cryptography;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Reads an item of <c>optimizers</c> that has a <c>command</c>.</summary>
/// <param name="errors">Gathers what is wrong.</param>
/// <param name="folder">Where its files are. Without one, the entry's <c>digest</c> stands for them.</param>
internal sealed class CommandEntryReader(FileErrors errors, SweepFolder? folder)
{
    public const string CommandKey = "command";

    public const string OutsideKey = "outside-files";

    private const string Example = "[python3, agent.py]";

    /// <summary>Null if it is too wrong to check its budget.</summary>
    public Entry? Read(Mapping map, string name, string unit)
    {
        string[] known =
        [
            "method",
            EntryReader.LabelKey,
            CommandKey,
            "files",
            "version",
            "digest",
            OutsideKey,
            unit,
            "timeout",
            "params",
        ];
        var errorsBefore = errors.Count;
        var hasOtherUnit = map.Fields.Any(field => field.Folded is "hands" or "steps" && field.Folded != unit);
        var budgetHint = hasOtherUnit ? $"Under these rules the budget is '{unit}'. " : "";
        var keys = errors.Keys(
            map,
            known,
            name,
            otherwise: $"{budgetHint}A learner's own parameters go under 'params'."
        );
        var arguments = Arguments(keys[CommandKey]);
        var (files, digest) = folder is null ? RecordedFiles(keys) : ShipFiles(keys, arguments, folder);
        var timeout = keys.TryGetValue("timeout", out var time) ? Timeout(time) : LearnerCommand.DefaultTimeout;
        var version = keys.TryGetValue("version", out var typed) ? Word(typed, "a number or a word") : null;
        var hands = keys.TryGetValue(unit, out var budget)
            ? errors.Whole(budget, 1, SweepLimits.Hands)
            : CommandMethod.DefaultHands;
        var outside = OutsideFiles(keys.GetValueOrDefault(OutsideKey));

        var reader = new AxisReader(errors);
        List<Axis> axes = [.. Params(keys.GetValueOrDefault("params")).Select(reader.ReadParam).OfType<Axis>()];
        var samples = reader.Samples();
        if (hands is null)
            return null;
        var isSound = errors.Count == errorsBefore;
        return new Entry(map.Line, CommandMethod.Of(name, [axes]), hands.Value, budget, axes, samples, isSound)
        {
            Command = new LearnerCommand(arguments, timeout, digest, version) { Files = files, OutsideFiles = outside },
        };
    }

    private List<string> Arguments(Field command)
    {
        var arguments = Words(command, $"a list such as {Example}").ConvertAll(argument => argument.Text);
        if (arguments is [var only] && IsCommandLine(only, isInList: command.Value is Sequence))
            errors.Add(command, $"no shell reads the command. Write a list of its words, such as {Example}.");
        else if (arguments is ["", ..])
            errors.Add(command, $"the program's name is empty. Write a list such as {Example}.");
        else if (MisplacedParams(arguments) is { } cause)
            errors.Add(command, cause);
        return arguments;
    }

    private static string? MisplacedParams(List<string> arguments) =>
        arguments.Exists(word =>
            word != CommandSpec.AllParams && word.Contains(CommandSpec.AllParams, StringComparison.Ordinal)
        )
            ? $"{CommandSpec.AllParams} stands for several arguments. Make it an item of its own."
            : null;

    /// <summary>In a list, a space after a slash is taken to be part of a program's path.</summary>
    private static bool IsCommandLine(string text, bool isInList) =>
        text.Contains(' ') && !(isInList && text.Split(' ')[0].Contains('/'));

    private List<(Field Field, string Text)> Words(Field? field, string allowed)
    {
        List<(Field, string)> words = [];
        foreach (var item in field is null ? [] : errors.Items(field))
        {
            if (Word(item, allowed) is { } text)
                words.Add((item, text));
        }

        return words;
    }

    /// <summary>A single value as it was typed, whatever type YAML would give it.</summary>
    private string? Word(Field field, string allowed)
    {
        if (field.Value is Scalar scalar && (scalar.Quoted || scalar.Text != "") && !scalar.Exact.Contains('\0'))
            return scalar.Exact;
        errors.Refuse(field, allowed);
        return null;
    }

    private List<(Field Field, string Text)> Patterns(Dictionary<string, Field> keys) =>
        keys.GetValueOrDefault("files") is { Value: not (Sequence { Items: [] } or Scalar { IsNull: true }) } files
            ? Words(files, "paths or patterns, such as [net.py, nets/*.py]")
            : [];

    private (List<string> Files, string Digest) RecordedFiles(Dictionary<string, Field> keys)
    {
        var files = Patterns(keys).ConvertAll(pattern => pattern.Text);
        if (files.Count > 0 && !keys.ContainsKey("digest"))
            errors.Add(keys["files"], "these files did not come with the text. Use 'bjc sweep submit FILE'.");
        return (files, RecordedDigest(keys) ?? FileBundle.Empty.Digest);
    }

    private List<OutsideFile> OutsideFiles(Field? all)
    {
        if (all is { Value: not Mapping })
            errors.Add(all, "this is not a map of digests that bjc wrote. Remove it.");
        var files = (all?.Value as Mapping)?.Fields ?? [];
        return [.. files.Select(file => new OutsideFile { Name = file.Key.Exact, Digest = Digest(file) ?? "" })];
    }

    private string? RecordedDigest(Dictionary<string, Field> keys) =>
        keys.TryGetValue("digest", out var digest) ? Digest(digest) : null;

    private string? Digest(Field digest)
    {
        if (digest.Text is { Length: 2 * SHA256.HashSizeInBytes } hex && hex.All(char.IsAsciiHexDigitLower))
            return hex;
        errors.Add(digest, "this is not a digest that bjc wrote. Remove it.");
        return null;
    }

    /// <summary>
    /// Files that arguments name are listed too, so that the filled-in sweep is refused where they are missing.
    /// The files must have the digest that is recorded, if any, or other code could confirm a winner.
    /// </summary>
    private (List<string> Files, string Digest) ShipFiles(
        Dictionary<string, Field> keys,
        List<string> arguments,
        SweepFolder from
    )
    {
        var errorsBefore = errors.Count;
        var command = keys[CommandKey];
        var patterns = Patterns(keys);
        var files = patterns.ConvertAll(pattern => pattern.Text);
        HashSet<string> names = [];
        foreach (var (field, pattern) in patterns)
            names.UnionWith(Try(field, () => from.Matching(pattern)) ?? []);
        foreach (var argument in arguments)
        {
            var field = command with { Value = new Scalar(command.Value.Line, argument) };
            if (Try(field, () => from.FileNamedBy(argument)) is { } name && names.Add(name))
                files.Add(name);
        }

        foreach (var path in Try(command, () => PythonModule.PathsNamedBy(arguments, from).ToList()) ?? [])
        {
            var known = names.Count;
            names.UnionWith(Try(command, () => from.Matching(path)) ?? []);
            if (names.Count > known)
                files.Add(path);
        }

        var digest = Try(keys.GetValueOrDefault("files", command), () => from.Pack(names));
        if (errors.Count == errorsBefore && RecordedDigest(keys) is { } recorded && recorded != digest)
            errors.Add(
                keys["digest"],
                "the files have changed since this was recorded. Name the folder of the recorded ones with --files, "
                    + $"such as '{SweepFolder.CodeFolder}' in the results. To run them as they are, remove this line."
            );
        return (files, digest ?? FileBundle.Empty.Digest);
    }

    private T? Try<T>(Field field, Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (BadInputException error)
        {
            errors.Add(field, error.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            errors.Add(field, $"a file cannot be read. {error.Message.ReplaceLineEndings(" ")}");
        }

        return null;
    }

    private TimeSpan Timeout(Field field)
    {
        if (Duration.Parse(field.Text ?? "") is { } time)
            return time;
        errors.Refuse(field, Duration.Allowed);
        return LearnerCommand.DefaultTimeout;
    }

    private List<Field> Params(Field? all)
    {
        if (all is null or { Value: Scalar { IsNull: true } })
            return [];
        if (all.Value is not Mapping { Fields.Count: <= SweepLimits.Params } map)
        {
            errors.Add(all, $"this takes a map of up to {SweepLimits.Params} names, such as {{lr: 0.01}}.");
            return [];
        }

        List<Field> sound = [];
        foreach (var field in map.Fields)
        {
            var twin = sound.Find(other => other.Key.Text == field.Key.Text);
            var cause = twin is null
                ? ParamName.Problem(field)
                : $"duplicate key; it is already set on line {twin.Key.Line}. Keep one.";
            if (cause is null)
                sound.Add(field);
            else
                errors.Add(field.Key.Line, $"{field}: {cause}");
        }

        return sound;
    }
}
