using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.CellTables;
using BlackjackCluster.Policies.Charts;

namespace BlackjackCluster.Native;

/// <summary>
/// Grading, reading and writing policies. A policy crosses as its greedy move in each cell, and five probabilities for
/// each cell, or null where it always makes that move. Both may hold illegal picks, which stand.
/// </summary>
internal static unsafe class PolicyExports
{
    private const int MistakesListed = 10;

    /// <summary>Replies with the metrics as JSON.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_score")]
    public static int Score(int game, Move* moves, double* probabilities, int coversAllCells) =>
        Reply.Guard(() =>
        {
            var policy = ToPolicy(game, moves, probabilities);
            var score = Oracle.For(policy.Cells.Rules).Score(policy);
            return Reply.With(
                Json.Object(json =>
                {
                    foreach (var metric in Metric.All)
                    {
                        if (metric.NeedsAllCells && coversAllCells == 0)
                            json.WriteNull(metric.Name);
                        else
                            json.WriteNumber(metric.Name, metric.Of(score));
                    }
                })
            );
        });

    /// <summary>Replies with the costliest mistakes of these moves as JSON.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_mistakes")]
    public static int Mistakes(int game, Move* moves) =>
        Reply.Guard(() =>
        {
            var policy = ToPolicy(game, moves, null);
            return Reply.With(
                Json.Object(json =>
                {
                    json.WriteStartArray("costliest");
                    foreach (var mistake in new CellRegrets(policy).Costliest(MistakesListed))
                        Write(json, policy.Cells, mistake);
                    json.WriteEndArray();
                })
            );
        });

    /// <summary>Replies with the policy as a cell table.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_cell_table")]
    public static int CellTableText(int game, Move* moves, double* probabilities) =>
        Reply.Guard(() =>
        {
            using var text = new StringWriter(CultureInfo.InvariantCulture);
            CellTableFile.Write(ToPolicy(game, moves, probabilities), text);
            return Reply.With(text.ToString());
        });

    /// <summary>Reads the policy that a <see cref="PolicyRequest"/> names, and replies with the rest as JSON.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_load")]
    public static int Load(int game, byte* request, int length, Move* moves, double* probabilities) =>
        Reply.Guard(() =>
        {
            var cells = OpenGame.Numbered(game).Cells;
            var file = PolicyRequest.Read(Encoding.UTF8.GetString(request, length), cells.Rules);
            for (var cell = 0; cell < cells.Count; cell++)
            {
                moves[cell] = file.Policy.GreedyMove(cell);
                var row = new Span<double>(probabilities + cell * Moves.Count, Moves.Count);
                foreach (var move in Moves.All)
                    row[(int)move] = file.Policy.Probability(cell, move);
                UnmaskedPolicy.RestorePicks(cells[cell], row, file.Policy.IllegalProbability(cell));
            }

            return Reply.With(
                Json.Object(json =>
                {
                    json.WriteBoolean("covers_all_cells", file.CoversAllCells);
                    json.WriteStartArray("notes");
                    foreach (var note in file.Notes)
                        json.WriteStringValue(note);
                    json.WriteEndArray();
                })
            );
        });

    private static Policy ToPolicy(int game, Move* moves, double* probabilities)
    {
        var cells = OpenGame.Numbered(game).Cells;
        var greedy = UnmaskedPolicy.AsPlayed(cells, new ReadOnlySpan<Move>(moves, cells.Count));
        if (probabilities is null)
            return greedy;

        return UnmaskedPolicy
            .AsPlayed(cells, new ReadOnlySpan<double>(probabilities, cells.Count * Moves.Count))
            .WithGreedyMovesOf(greedy);
    }

    private static void Write(Utf8JsonWriter json, CellTable cells, CellRegret mistake)
    {
        json.WriteStartObject();
        json.WriteNumber("cell", cells.IndexOf(mistake.Cell));
        json.WriteString("hand", CellNames.Hand(mistake.Cell));
        json.WriteString("situation", CellNames.Situation(mistake.Cell));
        json.WriteString("action", mistake.Mistake.Name());
        json.WriteString("best_action", mistake.Best.Name());
        json.WriteNumber("regret", mistake.Regret);
        json.WriteNumber("visits", mistake.Visits);
        json.WriteNumber("cost", mistake.Cost);
        json.WriteEndObject();
    }
}
