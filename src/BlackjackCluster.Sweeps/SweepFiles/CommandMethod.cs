using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Makes the <see cref="Method"/> of a command, whose parameters are whatever its entries name.</summary>
internal static class CommandMethod
{
    public const long DefaultHands = 1_000_000;

    /// <summary>Gives all the entries of one name one method, so that their configs can be compared.</summary>
    public static List<Entry> Share(List<Entry> entries)
    {
        var methods = entries
            .Where(entry => entry.Command is not null)
            .GroupBy(entry => entry.Method.Name, entry => entry.Axes)
            .ToDictionary(axes => axes.Key, axes => Of(axes.Key, [.. axes]));
        return entries.ConvertAll(entry =>
            entry with
            {
                Method = methods.GetValueOrDefault(entry.Method.Name, entry.Method),
            }
        );
    }

    public static Method Of(string name, IReadOnlyList<IReadOnlyList<Axis>> entries)
    {
        var parameters = entries
            .SelectMany(axes => axes)
            .GroupBy(axis => axis.Name)
            .Select(axes => ParameterOf(axes.Key, [.. axes], isEverUnset: axes.Count() < entries.Count));
        return new Method(
            name,
            "a learner of your own",
            DefaultHands,
            [.. parameters],
            HandsPerGeneration: _ => 1,
            Create: (_, _, _) => throw new InvalidOperationException($"{name} is a command, not an optimizer.")
        );
    }

    /// <summary>Numbers can be plotted along an axis. Any other values are plotted side by side.</summary>
    private static Parameter ParameterOf(string name, List<Axis> axes, bool isEverUnset)
    {
        var listed = axes.OfType<GridAxis>()
            .SelectMany(grid => grid.Values)
            .Concat(axes.OfType<ChoiceAxis>().SelectMany(choice => choice.Values))
            .Distinct()
            .ToList();
        var isNumeric =
            axes.Exists(axis => axis is RangeAxis) || (!isEverUnset && listed.All(value => value.IsNumeric));
        return isNumeric ? Parameter.OfNumbers(name) : Parameter.OfValues(name, listed);
    }
}
