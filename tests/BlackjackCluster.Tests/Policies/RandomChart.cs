using System.Text;
using System.Text.Json.Nodes;
using BlackjackCluster.Game;
using Row = (string Group, int Number, string[] Moves);

namespace BlackjackCluster.Tests.Policies;

/// <summary>A random chart, and its files in a random mix of spellings. It shares no code with the readers.</summary>
internal sealed class RandomChart
{
    private static readonly string[] Groups = ["hard", "soft", "pairs"];
    private static readonly string[] Names = "zero one two three four five six seven eight nine ten ace".Split(' ');
    private static readonly string[] Codes = ["S", "H", "D", "Ds", "P", "N"];

    private static readonly string[][] Spellings =
    [
        ["S", "H", "D", "Ds", "P", "N"],
        ["ST", "H", "D/H", "D/S", "SP", "no"],
        ["stand", "hit", "double", "double/stand", "split", "n"],
        ["Stay", "Hit", "DBL", "DS", "Y", "N"],
        ["0", "1", "2", "4", "3", "5"],
    ];

    private readonly Random random;
    private readonly List<Row> rows = [];
    private readonly string[] spelling;
    private readonly int[] upcards;
    private readonly int upcardStyle;
    private readonly Dictionary<string, int> labelStyles;
    private readonly (string Group, int Number)? damaged;
    private readonly bool damagesLabel;
    private bool hasSections;

    public RandomChart(int seed)
    {
        random = new Random(seed);
        spelling = Pick(Spellings);
        var hasAnswers = spelling[4] == "Y" || Chance(0.3);
        AddRows("hard", Pick(2, 4), Pick(21, 21, 22, 26), ["S", "H", "D", "Ds"]);
        AddRows("soft", 12, 21, ["S", "H", "D", "Ds"]);
        AddRows("pairs", 2, 11, hasAnswers ? ["P", "N"] : ["S", "H", "D", "P"]);
        upcards = Chance(0.5) ? [.. Enumerable.Range(2, 10)] : [11, .. Enumerable.Range(2, 9)];
        upcardStyle = random.Next(5);
        labelStyles = Groups.ToDictionary(group => group, _ => random.Next(5));
        hasSections = Chance(0.5);
        if (Chance(0.25))
            damaged = Pick(("hard", 16), ("soft", 18), ("pairs", 8));
        damagesLabel = Chance(0.5);
        Flags = spelling[0] == "0" ? "--actions 0=S,1=H,2=D,4=Ds,3=P,5=N" : "";
    }

    public string Flags { get; private set; }

    /// <summary>Whether a label or a row's entries are in words that nobody knows.</summary>
    public bool IsDamaged => damaged is not null;

    public Policy Policy => Policy.FromMoves(CellTable.For(Rules.Default), MoveIn);

    public (string Name, byte[] Content)[] Files()
    {
        var layout = random.Next(9);
        hasSections |= layout is 2 or 3 or 4 or 7;
        return layout switch
        {
            0 =>
            [
                Text(
                    "chart.csv",
                    Groups.SelectMany(group => Block(group).Skip(hasSections || group == "hard" ? 0 : 1))
                ),
            ],
            1 => [Headless()],
            2 => [Text("wide.csv", SideBySide(), quoted: true)],
            3 => [.. Groups.Select(group => Text($"{group}_totals.csv", Block(group, "Hand")))],
            4 =>
            [
                (
                    "tabs.xlsx",
                    SavedFiles.Workbook([.. Groups.Select(group => (group, SavedFiles.Worksheet(Block(group, ""))))])
                ),
            ],
            5 => [Turned()],
            6 => [Text("long.csv", Records())],
            7 => [Nested()],
            _ => [Json(new JsonArray([.. RecordObjects()]))],
        };
    }

    private Move MoveIn(Cell cell)
    {
        var code = cell.CanSplit ? CodeOf("pairs", cell.Pair) : "N";
        return (code == "N" ? CodeOf(cell.Soft ? "soft" : "hard", cell.Total) : code) switch
        {
            "P" => Move.Split,
            "D" or "Ds" when cell.CanDouble => Move.DoubleDown,
            "S" or "Ds" => Move.Stand,
            _ => Move.Hit,
        };

        string CodeOf(string group, int number) =>
            rows.Find(row => row.Group == group && row.Number == number).Moves[cell.Upcard];
    }

    private void AddRows(string group, int lowest, int highest, string[] moves)
    {
        for (var number = lowest; number <= highest; number++)
            rows.Add((group, number, [.. Enumerable.Range(0, 12).Select(_ => number > 21 ? "S" : Pick(moves))]));
    }

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    private bool Chance(double share) => random.NextDouble() < share;

    private static string Card(int card) =>
        card switch
        {
            11 => "A",
            10 => "T",
            _ => $"{card}",
        };

    private string Upcard(int card) =>
        upcardStyle switch
        {
            0 => Card(card),
            1 => $"{card}",
            2 => card == 11 ? "1" : $"{card}",
            3 => Names[card].ToUpperInvariant(),
            _ => $"dealer_{Card(card)}",
        };

    private string Label(Row row)
    {
        var (group, number, _) = row;
        if (damaged == (group, number) && damagesLabel)
            return "Ochos";
        var card = Card(group == "soft" ? (number == 12 ? 11 : number - 11) : number);
        return (group, labelStyles[group]) switch
        {
            (_, 0) when hasSections => $"{number}",
            ("hard", 1) => $"Hard {number}",
            ("hard", 2) => $"hard_{number}",
            ("hard", 3) => $"H{number}",
            ("hard", _) => $"{number}",
            ("soft", 1) => $"Soft {number}",
            ("soft", _) when number == 12 => "S12",
            ("soft", 2) => $"A,{card}",
            ("soft", 3) => $"{card}-A",
            ("soft", _) => $"A{card}",
            (_, 1) => $"{card},{card}",
            (_, 2) => number == 6 ? "Sixes" : $"{Names[number]}s",
            (_, 3) => $"pair_{card}",
            _ => $"{card}{card}",
        };
    }

    private string Entry(Row row, int upcard) =>
        damaged == (row.Group, row.Number) && !damagesLabel ? "ZZ" : spelling[Array.IndexOf(Codes, row.Moves[upcard])];

    private IEnumerable<string[]> Block(string group, string? corner = null) =>
        rows.Where(row => row.Group == group)
            .Select(row => (string[])[Label(row), .. upcards.Select(upcard => Entry(row, upcard))])
            .Prepend([corner ?? (hasSections ? group : "Hand"), .. upcards.Select(Upcard)]);

    private (string, byte[]) Headless()
    {
        hasSections = false;
        Flags += upcards[0] == 11 ? " --upcards A-10" : " --upcards 2-A";
        return Text("bare.csv", Groups.SelectMany(group => Block(group).Skip(1)));
    }

    private (string, byte[]) Turned()
    {
        hasSections = false;
        var upright = Groups.SelectMany(group => Block(group).Skip(group == "hard" ? 0 : 1)).ToList();
        return Text(
            "turned.csv",
            Enumerable.Range(0, 11).Select(column => upright.Select(row => row[column]).ToArray()),
            quoted: true
        );
    }

    private IEnumerable<string[]> SideBySide()
    {
        var blocks = Groups.Select(group => Block(group).ToList()).ToList();
        string[] blank = [.. Enumerable.Repeat("", 11)];
        string[] gap = Chance(0.5) ? [""] : [];
        return Enumerable
            .Range(0, blocks[0].Count)
            .Select(line =>
                blocks.SelectMany(block => (block.ElementAtOrDefault(line) ?? blank).Concat(gap)).ToArray()
            );
    }

    private List<string[]> Records()
    {
        string[] header =
        [
            Pick("player", "PlayerHand", "Total"),
            Pick("dealer", "Upcard", "dealer_card"),
            Pick("action", "Move", "best_action"),
            "hand_type",
        ];
        int[] order = [.. Enumerable.Range(0, hasSections ? 4 : 3)];
        random.Shuffle(order);
        var records = rows.SelectMany(row =>
            upcards.Select(upcard => new[] { Label(row), Upcard(upcard), Entry(row, upcard), row.Group })
        );
        return [.. records.Prepend(header).Select(record => order.Select(column => record[column]).ToArray())];
    }

    private IEnumerable<JsonNode> RecordObjects()
    {
        var records = Records();
        return records
            .Skip(1)
            .Select(record => new JsonObject(
                records[0].Zip(record, (name, field) => KeyValuePair.Create(name, (JsonNode?)field))
            ));
    }

    private (string, byte[]) Nested()
    {
        int[] order = [0, 1, 2];
        random.Shuffle(order);
        var joint = Pick(null, null, " vs ", "|");
        var root = new JsonObject();
        foreach (var (row, upcard) in rows.SelectMany(row => upcards.Select(upcard => (row, upcard))))
        {
            string[] parts = [row.Group, Label(row), Upcard(upcard)];
            string[] keys = joint is null
                ? [.. order.Select(part => parts[part])]
                : [parts[0], parts[1] + joint + parts[2]];
            var parent = keys[..^1].Aggregate(root, (node, key) => (node[key] ??= new JsonObject()).AsObject());
            parent[keys[^1]] = Entry(row, upcard);
        }

        var wrapped = Chance(0.5)
            ? root
            : new JsonObject
            {
                ["name"] = "mine",
                ["decks"] = 6,
                ["strategy"] = root,
            };
        return Chance(0.5) ? Json(wrapped) : ("chart.yaml", Encoding.UTF8.GetBytes(Yaml(wrapped, "")));
    }

    private static string Yaml(JsonObject map, string indent) =>
        string.Concat(
            map.Select(field =>
                field.Value is JsonObject inner
                    ? $"{indent}{field.Key}:\n{Yaml(inner, indent + "  ")}"
                    : $"{indent}{field.Key}: {field.Value}\n"
            )
        );

    private static (string, byte[]) Json(JsonNode root) => ("chart.json", Encoding.UTF8.GetBytes(root.ToJsonString()));

    private (string, byte[]) Text(string name, IEnumerable<string[]> lines, bool quoted = false)
    {
        var separator = Pick(",", ",", ";", "\t", " | ");
        quoted = separator == "," && (quoted || Chance(0.5));
        var text = PolicyFiles.Text(
            lines.Select(line => line.Select(field => quoted ? $"\"{field}\"" : field)),
            separator
        );
        text = Pick("", "My own chart\n\n") + Pick(text, text.ToLowerInvariant(), text.ToUpperInvariant());
        return (name, Encoding.UTF8.GetBytes(text));
    }
}
