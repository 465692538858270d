using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Policies.Charts;

namespace BlackjackCluster.Policies.Counting;

/// <summary>The index plays and the insurance that a system's file has given so far.</summary>
internal sealed class PlayList(Reading reading, Policy chart)
{
    private const int MostPlays = 2000;

    private readonly List<(IndexPlay Play, Place Place)> plays = [];
    private (double From, Place Place)? insurance;
    private double? publishedInsurance;

    public IEnumerable<IndexPlay> Plays => plays.Select(added => added.Play);

    public double InsureFrom => insurance?.From ?? publishedInsurance ?? double.PositiveInfinity;

    /// <summary>Adds a published list, or returns false if this is not the name of one.</summary>
    public bool TryAddNamed(string name, Place place)
    {
        if (name is not ("illustrious-18" or "fab-4"))
            return false;
        if (name == "fab-4" && !chart.Cells.Rules.Surrender)
            reading.Note($"{place}: fab-4 never applies, since the rules have no surrender.");
        if (name != "fab-4")
            publishedInsurance = CountingSystem.HiLo(chart).InsureFrom;
        foreach (var play in name == "fab-4" ? IndexPlay.Fab4 : IndexPlay.Illustrious18)
            Add(play, place);
        return true;
    }

    public void AddInsurance(string typed, Place place)
    {
        var from = typed.ToLowerInvariant() switch
        {
            "never" or "no" or "none" or "false" => double.PositiveInfinity,
            "always" => double.NegativeInfinity,
            _ => Read(typed, place, PlayLine.InsuranceIndex),
        };
        if (from is null)
            return;
        insurance ??= (from.Value, place);
        if (insurance.Value.From != from)
            reading.Problems.Add(
                place,
                $"insurance has another count at {insurance.Value.Place.SeenFrom(place)}. Keep one."
            );
    }

    /// <summary>Adds a line that is a play, or insurance.</summary>
    public void Add(string typed, Place place)
    {
        if (PlayLine.IsInsurance(typed))
        {
            AddInsurance(typed, place);
        }
        else if (Read(typed, place, line => PlayLine.Read(line, chart)) is { } play)
        {
            Add(play, place);
            if (!Enumerable.Range(0, chart.Cells.ReachableCount).Any(cell => play.AppliesTo(chart.Cells[cell])))
                reading.Note(
                    $"{place}: '{CountingText.Of(play)}' never applies, since the rules do not allow both moves."
                );
        }
    }

    private static bool IsSameChoice(IndexPlay one, IndexPlay other) =>
        (one.Total, one.Soft, one.Pair, one.Upcard) == (other.Total, other.Soft, other.Pair, other.Upcard)
        && (one.AtOrAbove.Bit() | one.Below.Bit()) == (other.AtOrAbove.Bit() | other.Below.Bit());

    private void Add(IndexPlay play, Place place)
    {
        if (plays.Count == MostPlays)
            throw reading.Problems.Fatal(place, $"a system has at most {MostPlays:N0} plays.");
        var earlier = plays.FindIndex(added => IsSameChoice(added.Play, play));
        if (earlier < 0)
            plays.Add((play, place));
        else if (plays[earlier].Play != play)
            reading.Problems.Add(
                place,
                $"'{CountingText.Of(play)}' contradicts '{CountingText.Of(plays[earlier].Play)}' "
                    + $"at {plays[earlier].Place.SeenFrom(place)}. Keep one."
            );
    }

    private T? Read<T>(string typed, Place place, Func<string, T> read)
        where T : struct
    {
        try
        {
            return read(typed);
        }
        catch (BadInputException error)
        {
            reading.Problems.Add(place, $"{PolicyProblems.Quote(typed)} is not read. {error.Message}");
            return null;
        }
    }
}
