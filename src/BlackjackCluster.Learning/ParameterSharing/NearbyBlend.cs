using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Learning.ParameterSharing;

/// <summary>
/// The linear map of <see cref="Sharing.Nearby"/>. A logit is its own parameter plus a share of those for the same move
/// nearby on a strategy chart. The share is halved for each upcard of distance, and quartered for each total.
/// </summary>
internal sealed class NearbyBlend
{
    private const int Reach = 2;

    private static readonly ConditionalWeakTable<SharedLayout, NearbyBlend> Blends = [];

    private readonly (int Parameter, float Weight)[][] terms;

    private NearbyBlend(SharedLayout layout) =>
        terms = [.. layout.Keys.Select((key, entry) => Terms(layout, key, entry).ToArray())];

    public static NearbyBlend For(SharedLayout layout) =>
        Blends.GetValue(layout, static layout => new NearbyBlend(layout));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(float[] theta, Span<float> logits)
    {
        for (var entry = 0; entry < logits.Length; entry++)
        {
            var sum = 0f;
            foreach (var (parameter, weight) in terms[entry])
                sum += weight * theta[parameter];
            logits[entry] = sum;
        }
    }

    /// <summary>The chain rule: adds the slope along one logit to a gradient over θ.</summary>
    public void AddSlope(int entry, float slope, float[] gradient)
    {
        foreach (var (parameter, weight) in terms[entry])
            gradient[parameter] += weight * slope;
    }

    private static IEnumerable<(int, float)> Terms(SharedLayout layout, (Cell Cell, Move Move) key, int entry)
    {
        for (var across = -Reach; across <= Reach; across++)
        {
            for (var down = -Reach; down <= Reach; down++)
            {
                var cell = key.Cell with { Upcard = key.Cell.Upcard + across, Total = key.Cell.Total + down };
                var halvings = Math.Abs(across) + 2 * Math.Abs(down);

                // A parameter that play cannot reach is never trained, so it lends nothing.
                if (layout.Find(cell, key.Move) is { } other && (other == entry || other < layout.ReachableCount))
                    yield return (other, 1f / (1 << halvings));
            }
        }
    }
}
