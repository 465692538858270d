using System.Text;
using System.Text.Json.Nodes;
using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Policies;

/// <summary>
/// Random action values for Gymnasium's game, saved in a random layout. It shares no code with the readers.
/// </summary>
internal sealed class RandomQTable
{
    private readonly Random random;
    private readonly Dictionary<(int Sum, int Upcard, bool Soft), double[]> values = [];
    private readonly int[] order = [0, 1, 2];
    private readonly string[] flags;
    private readonly string ace;

    public RandomQTable(int seed)
    {
        random = new Random(seed);
        var cells = CellTable.For(Rules.Parse("gymnasium"));
        foreach (var cell in Enumerable.Range(0, cells.Count).Select(number => cells[number]))
        {
            // The last digits keep the two apart, and from being whole.
            values[(cell.Total, cell.Upcard, cell.Soft)] =
            [
                (random.Next(-99, 99) * 10 + 1) / 1e3,
                (random.Next(-99, 99) * 10 + 2) / 1e3,
            ];
        }

        Policy = Policy.FromMoves(cells, cell => (Move)Best(values[(cell.Total, cell.Upcard, cell.Soft)]));
        random.Shuffle(order);
        flags = Pick<string[]>(["False", "True"], ["0", "1"], ["false", "true"]);
        ace = Pick("1", "1", "11", "A");
    }

    public Policy Policy { get; }

    public (string Name, byte[] Content) File() =>
        random.Next(7) switch
        {
            0 => Text("q.json", Keyed()),
            1 => Text("q.json", Nested()),
            2 => Text("q.csv", Columns()),
            3 => Text("q.csv", RowPerAction()),
            4 => Text("q.csv", KeyColumn()),
            5 => Text("q.txt", Printed()),
            _ => ("q.npy", Array()),
        };

    private static int Best(double[] pair) => pair[1] > pair[0] ? 1 : 0;

    private static (string, byte[]) Text(string name, string text) => (name, Encoding.UTF8.GetBytes(text));

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    private string[] Ordered(params string[] parts) => [.. order.Select(part => parts[part])];

    private string[] Key((int Sum, int Upcard, bool Soft) state) =>
        Ordered($"{state.Sum}", state.Upcard == 11 ? ace : $"{state.Upcard}", flags[state.Soft ? 1 : 0]);

    private Func<double[], JsonNode> Outcome() =>
        Pick<Func<double[], JsonNode>>(
            pair => new JsonArray(pair[0], pair[1]),
            pair => new JsonObject { ["hit"] = pair[1], ["stand"] = pair[0] },
            pair => new JsonObject { ["0"] = pair[0], ["1"] = pair[1] },
            pair => Best(pair),
            pair => Best(pair) == 0 ? "stick" : "hit"
        );

    private string Keyed()
    {
        var format = Pick(
            "({0}, {1}, {2})",
            "{0},{1},{2}",
            "{0}_{1}_{2}",
            "[{0}, {1}, {2}]",
            "{0}-{1}-{2}",
            "{0}|{1}|{2}"
        );
        var outcome = Outcome();
        var table = new JsonObject();
        foreach (var (state, pair) in values.OrderBy(_ => random.Next()))
            table[string.Format(null, format, Key(state))] = outcome(pair);
        return Pick(table, new JsonObject { ["epsilon"] = 0.1, ["q_table"] = table.DeepClone() }).ToJsonString();
    }

    private string Printed()
    {
        var items =
            from state in values
            let key = string.Join(", ", Key(state.Key))
            select $"({key}): array([{state.Value[0]}, {state.Value[1]}])";
        return $"{{{string.Join(", ", items)}}}";
    }

    private string Nested()
    {
        var outcome = Outcome();
        var root = new JsonObject();
        foreach (var (state, pair) in values)
        {
            var keys = Key(state);
            keys[..^1].Aggregate(root, (node, key) => (node[key] ??= new JsonObject()).AsObject())[keys[^1]] = outcome(
                pair
            );
        }

        return root.ToJsonString();
    }

    private string[] StateColumns() =>
        Ordered(
            Pick("player_sum", "PlayerTotal", "sum"),
            Pick("dealer_card", "Dealer Showing", "upcard"),
            Pick("usable_ace", "soft", "Ace")
        );

    private string Columns()
    {
        var names = Pick<string[]?>(
            ["q_stick", "q_hit"],
            ["Q(stand)", "Q(hit)"],
            ["q0", "q1"],
            ["action_0", "action_1"],
            null
        );
        var step = names is not null && random.Next(2) == 0 ? new[] { 1, 0 } : [0, 1];
        var rows = values.Select(state => Key(state.Key).Concat(step.Select(action => $"{state.Value[action]}")));
        return PolicyFiles.Text(
            names is null ? rows : rows.Prepend([.. StateColumns(), .. step.Select(action => names[action])]),
            Pick(",", ";", "\t")
        );
    }

    private string RowPerAction()
    {
        var actions = Pick<string[]>(["0", "1"], ["stick", "hit"], ["S", "H"]);
        var rows = values.SelectMany(state =>
            actions.Zip(state.Value, (action, value) => (string[])[.. Key(state.Key), action, $"{value}"])
        );
        return PolicyFiles.Text(
            rows.OrderBy(_ => random.Next()).Prepend([.. StateColumns(), "action", Pick("q", "value", "Q-value")])
        );
    }

    private string KeyColumn()
    {
        var (header, format) = Pick(
            ("state,stick,hit", "\"({1})\",{2},{3}"),
            ("state,q_values", "({1}),[{2} {3}]"),
            (",0,1", "\"({1})\",{2},{3}"),
            (",0,1", "{0},\"({1})\",[{2}  {3}]"),
            (",stand,hit", "\"state: {1}\",{2},{3}"),
            (",Hit,Stand", "\"({1})\",{3},{2}")
        );
        var rows = values.Select(
            (state, index) =>
                string.Format(null, format, index, string.Join(", ", Key(state.Key)), state.Value[0], state.Value[1])
        );
        return string.Join('\n', rows.Prepend(header));
    }

    private byte[] Array()
    {
        var aceSlot = ace == "11" ? 11 : 1;
        long[] sizes = [Pick(22, 32), aceSlot == 11 ? 12 : 11, 2, 2];
        int[] axes = [0, 1, 2, 3];
        random.Shuffle(axes);
        var isFortran = random.Next(2) == 0;
        var data = new double[sizes[0] * sizes[1] * 4];
        foreach (var ((sum, upcard, soft), pair) in values)
        {
            for (var action = 0; action < 2; action++)
            {
                long[] index = [sum, upcard == 11 ? aceSlot : upcard, soft ? 1 : 0, action];
                var slowestFirst = isFortran ? Enumerable.Reverse(axes) : axes;
                data[slowestFirst.Aggregate(0L, (position, axis) => position * sizes[axis] + index[axis])] = pair[
                    action
                ];
            }
        }

        var type = Pick("<f8", "<f4", ">f8");
        var bytes = data.SelectMany(value =>
            type switch
            {
                "<f8" => BitConverter.GetBytes(value),
                "<f4" => BitConverter.GetBytes((float)value),
                _ => Enumerable.Reverse(BitConverter.GetBytes(value)),
            }
        );
        return SavedFiles.NumPy(type, axes.Select(axis => sizes[axis]), bytes, isFortran);
    }
}
