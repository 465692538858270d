namespace BlackjackCluster.Sweeps.Problems;

/// <summary>Where curves have their points. The marks do not depend on the budget, so a run can train on.</summary>
/// <param name="First">The first mark, in hands or steps. It is a power of ten.</param>
/// <param name="PerDecade">The number of marks for each factor of ten. It divides 20.</param>
internal readonly record struct CurveGrid(long First, int PerDecade)
{
    /// <summary>The R20 preferred numbers of ISO 3, in hundredths.</summary>
    private static ReadOnlySpan<int> Decade =>
        [100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900];

    /// <summary>The first generation count above <paramref name="generations"/> that has a point.</summary>
    public long After(long generations, long handsPerGeneration = 1)
    {
        var hands = generations * handsPerGeneration;
        for (var scale = First; ; scale *= 10)
        {
            for (var place = 0; place < Decade.Length; place += Decade.Length / PerDecade)
            {
                var mark = ((Decade[place] * scale) + 99) / 100;
                if (mark > hands)
                    return (mark + handsPerGeneration - 1) / handsPerGeneration;
            }
        }
    }

    public bool Contains(long generations, long handsPerGeneration) =>
        generations == 0 || After(generations - 1, handsPerGeneration) == generations;
}
