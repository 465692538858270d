using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Tells whether two entries could give the same config, whatever their searches propose.</summary>
internal static class EntryOverlap
{
    public static bool CanShareConfig(Entry first, Entry second)
    {
        var isSameLearner =
            first.Method.Name == second.Method.Name
            && first.Axes.Count == second.Axes.Count
            && first.Command?.CodeId == second.Command?.CodeId
            && first.Command?.ArgumentsJson == second.Command?.ArgumentsJson;
        return isSameLearner && first.Axes.All(axis => IsInNoId(axis) || second.Axes.Any(other => Meet(axis, other)));

        bool IsInNoId(Axis axis) =>
            first.Method.Parameters.Any(parameter => parameter.OnlyCutsWork && parameter.Name == axis.Name);
    }

    private static bool Meet(Axis first, Axis second) =>
        first.Name == second.Name
        && (first, second) switch
        {
            (RangeAxis { IsWhole: true } one, RangeAxis { IsWhole: true } other) => one.Low <= other.High
                && other.Low <= one.High,
            (RangeAxis one, RangeAxis other) => one == other,
            (RangeAxis range, _) => ValuesOf(second).Any(value => CanDraw(range, value)),
            (_, RangeAxis) => Meet(second, first),
            _ => ValuesOf(first).Intersect(ValuesOf(second)).Any(),
        };

    /// <summary>A draw from a stretch of real numbers never meets a given one.</summary>
    private static bool CanDraw(RangeAxis range, ParameterValue value) =>
        (range.IsWhole || range.Low == range.High) && value.Number >= range.Low && value.Number <= range.High;

    private static IReadOnlyList<ParameterValue> ValuesOf(Axis axis) =>
        axis is ChoiceAxis choice ? choice.Values : ((GridAxis)axis).Values;
}
