using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BlackjackCluster.Game;
using BlackjackCluster.Learning.ParameterSharing;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// The form of a player that is linear in the unseen cards. It has one function for each entry of a
/// <see cref="SharedLayout"/>, one for insurance and one for the bet.
/// </summary>
internal sealed class LinearModel
{
    private readonly Features scales;
    private readonly Features offsets;

    public LinearModel(ShoeRules rules, Sharing sharing)
    {
        Rules = rules;
        Layout = SharedLayout.For(CellTable.For(rules.Table), sharing);

        // Among n of a shoe's N cards, a rank of share p has a variance of about p (1 / n - 1 / N). Dividing by its
        // root makes the inputs uncorrelated and of size 1, so that one step size suits them all.
        var full = rules.FullShoe;
        var depths = Enumerable.Range(rules.CardsAtShuffle - 2, full.Total - rules.CardsAtShuffle);
        var variance = depths.Average(unseen => 1.0 / unseen - 1.0 / full.Total);
        var scale = new float[Features.Width];
        var offset = new float[Features.Width];
        for (var rank = 0; rank < Ranks.Count; rank++)
        {
            var share = (double)full[rank] / full.Total;
            scale[rank] = (float)(1 / Math.Sqrt(share * variance));
            offset[rank] = (float)(-share * scale[rank]);
        }

        offset[Features.Constant] = 1;
        (scales, offsets) = (Features.In(scale)[0], Features.In(offset)[0]);
    }

    public ShoeRules Rules { get; }

    public SharedLayout Layout { get; }

    public int InsuranceEntry => Layout.Count;

    public int BetEntry => Layout.Count + 1;

    public int Entries => Layout.Count + 2;

    public int Weights => Entries * Features.Width;

    /// <summary>How far each rank's share of the unseen cards is from its share of a full shoe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Features InputsOf(in ShoeCounts unseen)
    {
        var (low, middle) = Vector128.Widen(Vector128.Create<short>(unseen));
        var high = Vector128.Create(unseen[8], unseen[9], 0, 0);
        var cards = Math.Max(1, Vector128.Sum(low + middle + high));
        var scaled = new Features(
            Vector128.ConvertToSingle(low) * scales.Low,
            Vector128.ConvertToSingle(middle) * scales.Middle,
            Vector128.ConvertToSingle(high) * scales.High
        );
        return scaled * (1f / cards) + offsets;
    }
}
