using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Learning.ParameterSharing;

namespace BlackjackCluster.Learning;

/// <summary>
/// Turns an optimizer's parameter vector θ into policies. Each entry of the layout has a parameter and a logit.
/// </summary>
internal sealed class LogitTable
{
    private const float InitialDeviation = 0.1f;

    private readonly CellTable cells;
    private readonly SharedLayout layout;
    private readonly NearbyBlend? blend;
    private readonly float[] blended = [];
    private readonly float[]? bySlot;

    /// <summary>The method's parameters must include <see cref="SharingChoice.OfLogits"/>.</summary>
    public LogitTable(CellTable cells, Settings settings)
    {
        var sharing = settings.Kind(SharingChoice.OfLogits);
        this.cells = cells;
        layout = SharedLayout.For(cells, sharing);
        bySlot = sharing == Sharing.None ? null : new float[Lanes.Padded(cells.Slots.Count)];
        if (sharing == Sharing.Nearby)
        {
            blend = NearbyBlend.For(layout);
            blended = new float[Count];
        }
    }

    public int Count => layout.Count;

    /// <summary>Only the parameters below this affect play.</summary>
    public int ReachableCount => layout.ReachableCount;

    /// <summary>Whether nothing is shared, so that θ is the logits by slot.</summary>
    public bool IsBySlot => bySlot is null;

    /// <summary>The entry of each move of a cell, or <see cref="SlotLayout.Illegal"/>.</summary>
    public ReadOnlySpan<int> Of(int cell) => layout.Of(cell);

    /// <summary>A new θ in <paramref name="state"/>, drawn from N(0, 0.1²).</summary>
    public float[] Initial(SavedArrays state, long seed)
    {
        var theta = state.Floats(Count);
        RandomStream.For(seed, Purpose.InitialLogits).FillNormal(theta, Count);
        foreach (ref var vector in Lanes.Of(theta, Count))
            vector *= InitialDeviation;
        return theta;
    }

    public Policy Policy(float[] theta) =>
        Game.Policy.FromLogits(cells, BySlot(FiniteByEntry(theta, Count), cells.Slots.Count));

    /// <summary>Makes <paramref name="sampling"/> play the softmax of θ.</summary>
    public void Compile(float[] theta, SamplingTable sampling, ILogitSource? splitLogits = null) =>
        sampling.SetSoftmax(BySlot(FiniteByEntry(theta, ReachableCount), cells.Slots.ReachableCount), splitLogits);

    /// <summary>The logits that affect play, by entry. The array is good until the next call on this table.</summary>
    public float[] Reachable(float[] theta) => ByEntry(theta, ReachableCount);

    /// <summary>Adds the slope along one entry's logit to a gradient over θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSlope(int entry, float slope, float[] gradient)
    {
        if (blend is null)
            gradient[entry] += slope;
        else
            blend.AddSlope(entry, slope, gradient);
    }

    private float[] ByEntry(float[] theta, int entries)
    {
        blend?.Apply(theta, blended.AsSpan(0, entries));
        return blend is null ? theta : blended;
    }

    private float[] FiniteByEntry(float[] theta, int entries)
    {
        var logits = ByEntry(theta, entries);

        // A softmax of infinities is NaN, which processors turn into different moves, some of them illegal.
        return Lanes.AllFinite(logits, entries) ? logits : throw new DivergedException();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] BySlot(float[] byEntry, int slots)
    {
        if (bySlot is null)
            return byEntry;
        var entries = layout.BySlot[..slots];
        var logits = bySlot.AsSpan(0, entries.Length);
        for (var slot = 0; slot < entries.Length; slot++)
            logits[slot] = byEntry[entries[slot]];
        return bySlot;
    }
}
