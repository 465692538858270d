using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Formats;
using BlackjackCluster.Policies.Readers;
using BlackjackCluster.Policies.Words;
using static BlackjackCluster.Policies.PolicyProblems;

namespace BlackjackCluster.Policies.Counting;

/// <summary>Reads the keys of a counting system's file.</summary>
internal sealed class SystemReader(string source, ShoeRules rules, PolicyOptions options)
{
    private const int LargestTag = 1000;

    private static readonly string[] Keys = ["tags", "true-count", "start", "chart", "bets", "insurance", "plays"];

    private readonly Reading reading = new(rules.Table, options);

    public CountingFile Read(Tree root)
    {
        var fields = FieldsOf(root, Keys, "A counting system has the keys");
        reading.Problems.ThrowIfAny();
        if (!fields.TryGetValue("tags", out var typedTags))
            throw reading.Problems.Fatal(new Place(source), "it has no tags. Add a line such as 'tags: hi-lo'.");
        var tags = Tags(typedTags);
        var isKo = Spelling.Fold(typedTags.AsText()) == "ko";
        var count = fields.TryGetValue("true-count", out var typedCount)
            ? Count(typedCount, tags)
            : new CardCount(tags, isKo ? DeckEstimate.None : DeckEstimate.Exact);
        reading.Problems.ThrowIfAny();

        var offset = StartOffset(fields.GetValueOrDefault("start"), count, isKo);
        var chart = Chart(fields.GetValueOrDefault("chart"));
        var bets = fields.TryGetValue("bets", out var typedBets) ? Bets(typedBets) : [];
        var plays = new PlayList(reading, chart.System.Chart);
        if (fields.TryGetValue("insurance", out var insurance))
            plays.AddInsurance(insurance.AsText(), PlaceOf(insurance));
        if (fields.TryGetValue("plays", out var typedPlays))
            AddPlays(typedPlays, plays, count);
        reading.Problems.ThrowIfAny();

        var system = new CountingSystem(
            count,
            chart.System.Chart,
            [.. bets.Select(step => (step.Key - offset, step.Value))],
            Threshold.Shifted(plays.InsureFrom, -offset),
            [.. plays.Plays.Select(play => play with { Index = Threshold.Shifted(play.Index, -offset) })]
        );
        return new CountingFile(system, chart.ChartName, [.. chart.Notes, .. reading.Notes]) { CountOffset = offset };
    }

    private static string Key(string typed) => Spelling.Fold(typed).Replace(' ', '-');

    private Place PlaceOf(Tree tree) => new(source, tree.Line > 0 ? $"line {tree.Line}" : "");

    private void Refuse(Tree tree, string problem) => reading.Problems.Add(PlaceOf(tree), problem);

    /// <summary>A file that the system names is found from the system's own folder.</summary>
    private string Beside(string path) => Path.Combine(Path.GetDirectoryName(source) ?? "", path);

    /// <summary>The values of a map by their keys, without the empty ones.</summary>
    private Dictionary<string, Tree> FieldsOf(Tree tree, string[] keys, string expected)
    {
        if (tree is not Tree.Map map)
            throw reading.Problems.Fatal(
                PlaceOf(tree),
                $"{Quote(tree.AsText())} is no map. {expected} {string.Join(", ", keys)}."
            );
        Dictionary<string, Tree> fields = [];
        foreach (var (key, value) in map.Fields)
        {
            if (!keys.Contains(Key(key)))
                Refuse(value, $"{Quote(key)} is not a key here. {Spelling.Suggest(key, keys)}");
            else if (!fields.TryAdd(Key(key), value))
                Refuse(value, $"{Quote(key)} is given twice. Keep one.");
        }

        return fields
            .Where(field => !field.Value.IsEmpty && field.Value.AsText() is not ("null" or "~"))
            .ToDictionary();
    }

    private double[] Tags(Tree tree)
    {
        if (tree is Tree.Map map)
            return TagsByCard(map);
        var names = CardCount.NamedTags.Select(named => named.Name).ToList();
        if (names.IndexOf(Key(tree.AsText())) is >= 0 and var place)
            return CardCount.NamedTags[place].Tags;

        // Books list tags from the ace or from the two, so ten bare numbers are ambiguous.
        var advice = tree is Tree.Scalar ? $"{Spelling.Suggest(tree.AsText(), names)} Or name" : "Name";
        Refuse(
            tree,
            $"{Quote(tree.AsText())} are not known tags. {advice} each card, as in {{A: -1, 2: 1, ..., 10: -1}}."
        );
        return [];
    }

    private double[] TagsByCard(Tree.Map map)
    {
        var tags = new double?[Ranks.Count];
        foreach (var (key, value) in map.Fields)
        {
            if (CardWords.Upcard(key) is not { } card)
                Refuse(value, $"{Quote(key)} in the tags is not a card. Use A and 2 to 10.");
            else if (Threshold.Number(value.AsText()) is not ({ } tag and >= -LargestTag and <= LargestTag))
                Refuse(
                    value,
                    $"the tag {Quote(value.AsText())} of {key} is no number from -{LargestTag} to {LargestTag}."
                );
            else if ((tags[Ranks.Of(card) - 1] ??= tag) != tag)
                Refuse(
                    value,
                    $"{Ranks.Name(Ranks.Of(card))} has two tags. Give it one, which for 10 covers J, Q and K."
                );
        }

        reading.Problems.ThrowIfAny();
        var missing = Enumerable.Range(Ranks.Ace, Ranks.Count).Where(rank => tags[rank - 1] is null).ToList();
        if (missing.Count > 0)
            Refuse(
                map,
                $"the tags lack {string.Join(", ", missing.Select(Ranks.Name))}. Give each card a tag, even 0."
            );
        return [.. tags.Select(tag => tag ?? 0)];
    }

    private CardCount Count(Tree tree, double[] tags)
    {
        if (Key(tree.AsText()) == "running")
            return new CardCount(tags, DeckEstimate.None);
        var fields = FieldsOf(tree, ["decks", "round"], "For true-count write 'running', or give");
        var decks = OneOf(fields, "decks", DeckEstimate.Exact, DeckEstimate.Half, DeckEstimate.Whole);
        return new CardCount(tags, decks, OneOf(fields, "round", Enum.GetValues<CountRounding>()));
    }

    /// <summary>The choice that a key names, or the first if the key is left out.</summary>
    private T OneOf<T>(Dictionary<string, Tree> fields, string key, params T[] choices)
        where T : struct, Enum
    {
        if (!fields.TryGetValue(key, out var typed))
            return choices[0];
        var names = choices.Select(choice => Spelling.Fold($"{choice}")).ToList();
        var place = names.IndexOf(Key(typed.AsText()));
        if (place < 0)
            Refuse(
                typed,
                $"{Quote(typed.AsText())} is not a value of '{key}'. {Spelling.Suggest(typed.AsText(), names)}"
            );
        return choices[Math.Max(0, place)];
    }

    /// <summary>How far the file's counts lie above those of <see cref="CardCount"/>, which end a shoe at 0.</summary>
    private double StartOffset(Tree? typed, CardCount count, bool isKo)
    {
        var endingAtZero = count.Running(rules.FullShoe);
        var isBalanced = Math.Abs(endingAtZero) < 1e-9;
        if (typed is not null)
        {
            var start = Threshold.Number(typed.AsText());
            if (start is null)
                Refuse(typed, $"the start {Quote(typed.AsText())} is not a number.");
            else if (count.Decks != DeckEstimate.None && Math.Abs(start.Value - endingAtZero) > 1e-9)
                Refuse(
                    typed,
                    $"a true count of these tags must start at {endingAtZero}. Or write 'true-count: running'."
                );
            return count.Decks == DeckEstimate.None ? start - endingAtZero ?? 0 : 0;
        }

        if (isBalanced)
            return 0;
        if (count.Decks != DeckEstimate.None)
        {
            reading.Note(
                $"{source}: the tags are unbalanced, so the count starts at {endingAtZero}, to end a shoe at 0."
            );
            return 0;
        }

        if (!isKo)
            throw reading.Problems.Fatal(
                new Place(source),
                "the tags are unbalanced, so say where the running count starts after a shuffle, as in 'start: 0'."
            );
        const int KoEndsAt = 4;
        reading.Note(
            $"{source}: KO's count starts at 4 - 4 x decks, which is {endingAtZero + KoEndsAt}. 'start' changes that."
        );
        return KoEndsAt;
    }

    private CountingFile Chart(Tree? tree)
    {
        if (tree is null || Key(tree.AsText()) == CountingFile.Basic)
            return CountingFile.OfChart(
                new PolicyFile(BasicChart.For(rules), CoversAllCells: true),
                CountingFile.Basic
            );
        var paths = (tree is Tree.List list ? list.Items : [tree]).Select(item => Beside(item.AsText())).ToList();
        if (paths.Find(path => !Path.Exists(path)) is { } absent)
            throw reading.Problems.Fatal(PlaceOf(tree), $"there is no chart {absent}. Name a file, or write 'basic'.");
        return CountingFile.OfChart(PolicyReader.Load(paths, rules.Table, options), tree.AsText());
    }

    private SortedDictionary<double, int> Bets(Tree tree)
    {
        SortedDictionary<double, int> bets = [];
        if (tree is not Tree.Map)
            Refuse(
                tree,
                $"the bets {Quote(tree.AsText())} are no map. "
                    + "Give each count with the bet from it on, as in {2: 4, 4: 8}."
            );
        foreach (var (key, value) in (tree as Tree.Map)?.Fields ?? [])
        {
            if (Threshold.Parse(key) is not { Count: var from, IsAbove: false, Upward: not false })
                Refuse(value, $"{Quote(key)} is not a count from which a bet holds. Below the lowest, the bet is 1.");
            else if (TypedText.Number(value.AsText()) is not ({ } bet and >= 1) || !double.IsInteger(bet))
                Refuse(value, $"the bet {Quote(value.AsText())} at {key} is not a whole number of 1 or more.");
            else if (bet > rules.MaxBet)
                Refuse(
                    value,
                    $"the bet {bet} at {key} is above max-bet, which is {rules.MaxBet} under {rules}. "
                        + "Change one of them."
                );
            else if (!bets.TryAdd(from, (int)bet))
                Refuse(value, $"the count {key} has two bets. Keep one.");
        }

        return bets;
    }

    private void AddPlays(Tree tree, PlayList plays, CardCount count)
    {
        var text = tree.AsText();
        if (tree is Tree.List list)
        {
            foreach (var item in list.Items)
                AddPlays(item, plays, count);
        }
        else if (tree is Tree.Map map)
        {
            foreach (var (key, value) in map.Fields)
                plays.Add($"{key}: {value.AsText()}", PlaceOf(value));
        }
        else if (plays.TryAddNamed(Key(text), PlaceOf(tree)))
        {
            if (count.Decks == DeckEstimate.None || !count.Tags.SequenceEqual(CardCount.HiLo.Tags))
                reading.Note($"{PlaceOf(tree)}: the indices of {text} are meant for Hi-Lo's true count.");
        }
        else if (text.Contains('\n'))
        {
            PlayTable.ReadText(text, $"{PlaceOf(tree)}, the table", reading, plays);
        }
        else if (Path.Exists(Beside(text)))
        {
            PlayTable.ReadFile(Beside(text), reading, plays);
        }
        else if (PlayLine.NamesAPlay(text))
        {
            plays.Add(text, PlaceOf(tree));
        }
        else
        {
            Refuse(
                tree,
                $"{Quote(text)} is neither a file, nor illustrious-18 or fab-4, "
                    + $"nor a play such as '{PlayLine.Example}'."
            );
        }
    }
}
