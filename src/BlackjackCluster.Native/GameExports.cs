using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Stepping;

namespace BlackjackCluster.Native;

/// <summary>Rules, cells and the oracle. Every array is the caller's, and has a row per cell.</summary>
internal static unsafe class GameExports
{
    /// <summary>Reads rules, and replies with their number and sizes as JSON.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_open")]
    public static int Open(byte* rules, int length) =>
        Reply.Guard(() =>
        {
            var number = OpenGame.NumberOf(GameRules.Parse(Encoding.UTF8.GetString(rules, length)));
            var game = OpenGame.Numbered(number);
            var cells = game.Cells;
            return Reply.With(
                Json.Object(json =>
                {
                    json.WriteNumber("number", number);
                    json.WriteString("name", game.Rules.ToString());
                    json.WriteNumber("count", cells.Count);
                    json.WriteNumber("reachable", cells.ReachableCount);
                    json.WriteNumber("actions", game.Actions);
                    json.WriteBoolean("gymnasium", cells.Rules.IsGymnasium);
                    json.WriteNumber("payout", cells.Rules.Payout);
                    if (game.Rules.Shoe is { } shoe)
                    {
                        WriteShoe(json, shoe);
                        return;
                    }

                    json.WriteString("columns", Cell.ColumnNames);
                    json.WriteNumber("seat_bytes", sizeof(Seat));
                    json.WriteString("seat_format", $"{RandomStream.Version}.{Seat.Layout}");
                })
            );
        });

    [UnmanagedCallersOnly(EntryPoint = "bjc_cells")]
    public static int ListCells(int game, Observation* observations, ActionMask* masks) =>
        Reply.Guard(() =>
        {
            var cells = OpenGame.Numbered(game).Cells;
            for (var cell = 0; cell < cells.Count; cell++)
            {
                observations[cell] = Observation.Of(cells[cell]);
                masks[cell] = ActionMask.Of(cells[cell]);
            }

            return Reply.Ok;
        });

    [UnmanagedCallersOnly(EntryPoint = "bjc_describe")]
    public static int Describe(int game, int cell) =>
        Reply.Guard(() => Reply.With(OpenGame.Numbered(game).Describe(cell)));

    /// <summary>Writes best play's value, its move in each cell, and five values of Q* for each cell.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_oracle")]
    public static int Solve(int game, double* ev, Move* moves, double* q) =>
        Reply.Guard(() =>
        {
            var oracle = Oracle.For(OpenGame.Numbered(game).Cells.Rules);
            *ev = oracle.Ev;
            for (var cell = 0; cell < oracle.Cells.Count; cell++)
            {
                moves[cell] = oracle.Policy.GreedyMove(cell);
                foreach (var move in Moves.All)
                    q[cell * Moves.Count + (int)move] = oracle.Q(cell, move);
            }

            return Reply.Ok;
        });

    private static void WriteShoe(Utf8JsonWriter json, ShoeRules shoe)
    {
        json.WriteString("columns", ShoeView.ColumnNames);
        json.WriteNumber("seat_bytes", sizeof(ShoeSlot));
        json.WriteString("seat_format", $"{RandomStream.Version}.shoe{ShoeSeat.Layout}");
        json.WriteString("table", shoe.Table.ToString());
        json.WriteNumber("max_bet", shoe.MaxBet);
        json.WriteStartArray("full_shoe");
        foreach (var count in shoe.FullShoe)
            json.WriteNumberValue(count);
        json.WriteEndArray();
    }
}
