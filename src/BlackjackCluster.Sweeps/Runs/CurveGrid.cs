namespace BlackjackCluster.Sweeps.Runs;

/// <summary>Where curves have their points: twenty per decade from 1,000 hands, whatever the budget.</summary>
internal static class CurveGrid
{
    /// <summary>The R20 preferred numbers of ISO 3, in hundredths.</summary>
    private static ReadOnlySpan<int> Decade =>
        [100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900];

    /// <summary>The first generation count above <paramref name="generations"/> that has a point.</summary>
    public static long After(long generations, long handsPerGeneration)
    {
        var hands = generations * handsPerGeneration;
        for (var scale = 10L; ; scale *= 10)
        {
            foreach (var step in Decade)
            {
                if (step * scale > hands)
                    return (step * scale + handsPerGeneration - 1) / handsPerGeneration;
            }
        }
    }

    public static bool Contains(long generations, long handsPerGeneration) =>
        generations == 0 || After(generations - 1, handsPerGeneration) == generations;
}
