using System.Globalization;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Formats;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Tables;

/// <summary>
/// Reads an array that is indexed by sum, upcard and usable ace, in any order, and perhaps by action.
/// </summary>
internal sealed class ArrayReader(NumberArray array, Place place, Reading reading)
{
    private const int LowestHard = 4;
    private const int LowestSoft = 12;

    private readonly int[] shape = array.Shape;

    public void Read()
    {
        // An axis of any other length does not show which sum its first index stands for.
        var sumAxis = OnlyAxis(size => size is 18 or 22 or 23 or 32 or 33);
        var upcardAxis = OnlyAxis(size => size is 10 or 11 or 12);
        var firstSum = shape[sumAxis] == 18 ? LowestHard : 0;
        var small = Enumerable.Range(0, shape.Length).Except([sumAxis, upcardAxis]).ToList();
        var aceAxis = AceAxis(small, position => firstSum + array.IndexOn(sumAxis, position));
        var states = Enumerable
            .Range(0, array.Values.Length)
            .GroupBy(
                position =>
                    (
                        Sum: firstSum + array.IndexOn(sumAxis, position),
                        Upcard: array.IndexOn(upcardAxis, position),
                        Ace: array.IndexOn(aceAxis, position)
                    ),
                position => array.Values[position]
            )
            .ToList();

        // If exactly ten indices of the upcards hold values, the others are padding.
        var used = states.Where(state => state.Any(IsSet)).Select(state => state.Key.Upcard).ToHashSet();
        var slots = used.Count == 10 ? [.. used] : Enumerable.Range(0, shape[upcardAxis]).ToList();
        var upcards = new UpcardKeys(slots.Select(slot => $"{slot}"), place, reading);
        foreach (var state in states.Where(state => slots.Contains(state.Key.Upcard)))
        {
            var (sum, slot, ace) = state.Key;
            var upcard = upcards.Of($"{slot}", place) ?? Statement.NoUpcard;
            var canOccur = sum >= (ace == 1 ? LowestSoft : LowestHard) && sum <= 21 && upcard != Statement.NoUpcard;
            if (!canOccur && (sum > 31 || !state.Any(IsSet)))
                continue;
            var numbers = state.Select(value => value.ToString(CultureInfo.InvariantCulture)).ToList();
            var outcome = small.Count == 1 ? new Outcome(numbers[0]) : Outcome.OfList(numbers);
            var section = new Section(ace == 1 ? HandGroup.Soft : HandGroup.Hard);
            var spot = place with { Spot = $"state ({sum}, {slot}, {ace})" };
            reading.Add(new Statement(spot, section, $"{sum}", upcard, outcome) { IsObservation = true });
        }

        if (firstSum > 0)
            reading.Note($"The array's {shape[sumAxis]} sums are read as {firstSum} to 21.");
    }

    private static bool IsSet(double value) => value != 0 && !double.IsNaN(value);

    private int OnlyAxis(Predicate<int> hasSize)
    {
        var axis = Array.FindIndex(shape, hasSize);
        return axis >= 0 && axis == Array.FindLastIndex(shape, hasSize) ? axis : throw UnknownShape();
    }

    /// <summary>
    /// Of two axes of length 2, the ace's is the one that has nothing for soft sums below 12. Where that does not tell,
    /// actions come last.
    /// </summary>
    private int AceAxis(List<int> small, Func<int, int> sumAt)
    {
        var candidates = small.FindAll(axis => shape[axis] == 2);
        if (small.Count > 2 || candidates.Count == 0 || small.Exists(axis => shape[axis] is < 2 or > Moves.Count))
            throw UnknownShape();
        if (candidates.Count == 1)
            return candidates[0];
        var low = Enumerable
            .Range(0, array.Values.Length)
            .Where(position => sumAt(position) < LowestSoft && IsSet(array.Values[position]))
            .ToList();
        if (candidates.FindAll(axis => low.TrueForAll(position => array.IndexOn(axis, position) == 0)) is [var unused])
            return unused;
        return candidates[1] == shape.Length - 1 ? candidates[0] : throw UnknownShape();
    }

    private BadInputException UnknownShape() =>
        reading.Problems.Fatal(
            place,
            $"the shape ({string.Join(", ", shape)}) does not say which state each value is for. "
                + "Index the array by sum, upcard, usable ace and action, as (32, 11, 2, 2), "
                + "or leave out the last axis and give actions."
        );
}
