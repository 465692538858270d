using System.Text;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>The <c>--name</c>, <c>--seeds</c> and <c>--files</c> flags as typed.</summary>
internal sealed record SweepOverrides(string? Name, string? Seeds, string? Files = null);

/// <summary>Turns a sweep file into a <see cref="Sweep"/>, or into one error with all that is wrong.</summary>
internal static class SweepFile
{
    /// <summary>A preset's name always means the preset. A file of that name is <c>./paper</c>.</summary>
    public static Sweep Load(string presetOrPath, SweepOverrides? overrides = null)
    {
        if (Presets.Text(presetOrPath) is { } preset)
            return Parse(preset, Spelling.Fold(presetOrPath), overrides);
        if (!Path.Exists(presetOrPath) && !presetOrPath.AsSpan().ContainsAny("./\\"))
        {
            var suggestion = Spelling.Suggest(presetOrPath, Presets.Names);
            throw new BadInputException($"'{presetOrPath}' is neither a file nor a preset. {suggestion}");
        }

        if (overrides?.Files is { } files && !Directory.Exists(files))
            throw new BadInputException($"--files '{files}' is not a folder. Name the one with the learner's files.");
        var text = UserText.Read(presetOrPath, SweepLimits.Bytes);
        return Read(text, presetOrPath, overrides, Source.Disk);
    }

    /// <summary>
    /// Reads no file, so the sweep has no bundles. <paramref name="origin"/> names the text in messages, and the sweep
    /// if nothing else does.
    /// </summary>
    public static Sweep Parse(string text, string origin, SweepOverrides? overrides = null) =>
        Read(text, origin, overrides, Source.Text);

    /// <summary>Like <see cref="Parse"/>, but a text that names no version of the environments means the first.</summary>
    public static Sweep ParseStored(string text, string origin) => Read(text, origin, overrides: null, Source.Store);

    private static Sweep Read(string text, string origin, SweepOverrides? overrides, Source source)
    {
        var errors = new FileErrors(origin);
        var tooLarge = $"the file is larger than the limit of {SweepLimits.Bytes:N0} bytes.";
        if (Encoding.UTF8.GetByteCount(text) > SweepLimits.Bytes)
            throw errors.Fatal(1, $"{tooLarge} Use ranges and axes in place of long lists.");

        var root = YamlTree.Read(text, errors);
        var folder = source == Source.Disk ? new SweepFolder(origin, overrides?.Files, RecordsDigest(root)) : null;
        var plan = PlanReader.Read(root, SweepName.FromFile(origin), overrides, errors, folder, source == Source.Store);
        var filled = SweepText.Filled(plan);
        if (Encoding.UTF8.GetByteCount(filled) > SweepLimits.Bytes)
            throw errors.Fatal(1, $"with its defaults filled in, {tooLarge} Use axes in place of many entries.");

        var sweep = new PlanExpansion(plan, errors).ToSweep(filled);

        return folder is null ? sweep : sweep with { Bundles = folder.Bundles };
    }

    private static bool RecordsDigest(YamlValue root)
    {
        return FieldsOf(root)
            .Where(field => field.Folded == "optimizers")
            .SelectMany(field => field.Value is Sequence entries ? entries.Items : [field.Value])
            .SelectMany(FieldsOf)
            .Any(field => field.Folded == "digest");

        static IEnumerable<Field> FieldsOf(YamlValue value) => (value as Mapping)?.Fields ?? [];
    }

    private enum Source
    {
        Disk,
        Text,
        Store,
    }
}
