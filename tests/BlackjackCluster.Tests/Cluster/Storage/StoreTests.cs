using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Sqlite;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Tests.Sweeps;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Cluster.Storage;

public sealed class StoreTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string File1 => folder["a; b=c \"d\".db"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_checkpoint_replaces_earlier_checkpoints_and_leaves_results()
    {
        using var store = Store.Open(File1, StoreAccess.Create);
        Writer(store)
            .Save([
                Row(5, RowKind.Checkpoint),
                Row(10, RowKind.Result),
                Row(12, RowKind.Checkpoint),
                Row(15, RowKind.Checkpoint),
            ]);
        var runs = store.Runs("s");
        Assert.Equal([10, 15], runs.Rows().Select(row => row.Progress).Order());
        Assert.Equal(
            [null, 10, 15],
            new long[] { 9, 14, 20 }.Select(target => runs.Checkpoint("c", 1, target)?.Record.Curve[0].Progress)
        );
        Assert.Empty(store.Runs("other").Rows());
    }

    [Fact]
    public void A_crash_counts_at_its_own_budget_only_and_keeps_the_checkpoint()
    {
        using var store = Store.Open(File1, StoreAccess.Create);
        var writer = Writer(store);
        writer.Save([Row(5, RowKind.Checkpoint), Row(10, RowKind.Crashed)]);
        Assert.Equal(
            [10, 5],
            new long[] { 10, 20 }.Select(target => store.Runs("s").Record("c", 1, target)!.Curve[0].Progress)
        );
        writer.ForgetCrashes("s", new HashSet<string> { "other" });
        Assert.Equal(2, store.Runs("s").Rows().Count);
        writer.ForgetCrashes("s", new HashSet<string> { "c" });
        Assert.Equal(RowKind.Checkpoint, store.Runs("s").Rows().Single().Kind);
    }

    [Fact]
    public void An_earlier_term_can_change_nothing()
    {
        using var store = Store.Open(File1, StoreAccess.Create);
        var deposed = Writer(store);
        deposed.Save([Row(5, RowKind.Checkpoint)]);
        Writer(store);
        Assert.Throws<DeposedException>(() => deposed.Save([Row(6, RowKind.Checkpoint)]));
        Assert.Throws<DeposedException>(() => deposed.DeleteSome("s"));
        Assert.Equal(5, store.Runs("s").Rows().Single().Progress);
    }

    [Fact]
    public void Deleting_a_sweep_shrinks_the_file()
    {
        using (var store = Store.Open(File1, StoreAccess.Create))
            Writer(store).Save(Enumerable.Range(1, 50).Select(generations => Row(generations, RowKind.Result)));
        Assert.InRange(new FileInfo(File1).Length, 2_500_000, 3_000_000);
        using var again = Store.Open(File1, StoreAccess.Write);
        Delete(Writer(again), "s");
        Assert.InRange(folder.GetFiles().Sum(file => file.Length), 0, 120_000);
    }

    [Fact]
    public void A_second_writer_is_refused_under_any_name_and_a_reader_is_not()
    {
        var link = folder["link.db"];
        using (Store.Open(File1, StoreAccess.Create))
        {
            File.CreateSymbolicLink(link, File1);
            Assert.Contains(
                "in use by another bjc process",
                Assert.Throws<StoreInUseException>(() => Store.Open(link, StoreAccess.Create)).Message,
                StringComparison.Ordinal
            );
            using var reader = Store.Open(link, StoreAccess.Read);
            Assert.Empty(reader.ReadCatalog().Sweeps);
        }

        Assert.Equal(2, folder.GetFiles().Length);
    }

    [Fact]
    public void A_file_that_is_no_store_is_refused_and_left_alone()
    {
        File.WriteAllText(File1, "name: my sweep, which is long enough to be taken for a header\n");
        var other = folder["other.db"];
        using (var database = new SqliteDatabase(other, StoreAccess.Create))
        using (var connection = database.Open())
            connection.Execute("CREATE TABLE mine (x)");

        Assert.All([File1, other], path =>
        {
            var before = File.ReadAllBytes(path);
            Assert.Contains(
                "not a bjc store",
                Assert.Throws<BadInputException>(() => Store.Open(path, StoreAccess.Create)).Message,
                StringComparison.Ordinal
            );
            Assert.Equal(before, File.ReadAllBytes(path));
        });
    }

    [Fact]
    public void Deleting_a_sweep_empties_each_of_its_tables_and_spares_other_sweeps()
    {
        using var store = Store.Open(File1, StoreAccess.Create);
        var writer = Writer(store);
        foreach (var sweep in new[] { "s", "other" })
        {
            writer.Save([Row(5, RowKind.Result) with { Sweep = sweep }]);
            writer.Fenced(connection =>
            {
                connection.Execute("INSERT INTO bjc_files VALUES (@p0, 'd', 0, x'01')", sweep);
                connection.Execute("INSERT INTO bjc_pieces VALUES (@p0, 'c', 1, 5, 'd', 0, x'01')", sweep);
                connection.Execute("INSERT INTO bjc_proposals VALUES (@p0, 'a', 0, x'01')", sweep);
            });
        }

        Delete(writer, "s");
        using var reading = store.Database.Open();
        Assert.All(Schema.SweepTables, table =>
            Assert.Equal(["other"], reading.Query($"SELECT sweep FROM {table}", row => row.GetString(0)))
        );
    }

    [Fact]
    public void A_row_comes_back_with_its_progress_its_unread_params_and_its_outside_files()
    {
        var record = new RunRecord
        {
            GradeNames = { "ev", "ev_greedy" },
            Curve =
            {
                new ScorePoint { Progress = 13, Grade = { -0.5, -0.25 } },
            },
            UnreadParams = { "epsilom" },
            OutsideFiles =
            {
                new OutsideFile { Name = "nets", Digest = "ab" },
            },
        };
        var row = RunRow.Of("c", 1, 10, record, new Measure("ev"));
        using var store = Store.Open(File1, StoreAccess.Create);
        Writer(store).Save([new RowToStore("s", row, new Checkpoint { Record = record })]);

        var stored = store.Runs("s").Rows().Single();
        Assert.Equal(row, stored);
        Assert.Equal((-0.5, -0.25), (stored.Score, store.Runs("s").Rows(new Measure("ev_greedy")).Single().Score));
        Assert.Equal(
            (10, 13, "epsilom", "nets"),
            (stored.Progress, stored.Reached, stored.UnreadParams[0], stored.OutsideFiles[0].Name)
        );
    }

    [Fact]
    public void Output_files_are_read_as_a_stream_and_go_with_the_last_row_that_names_them()
    {
        using var store = Store.Open(File1, StoreAccess.Create);
        var writer = Writer(store);
        var bytes = new byte[Attachment.PieceBytes + 9];
        new Random(1).NextBytes(bytes);
        var replaced = SaveWithFiles(5, RowKind.Checkpoint);
        var kept = SaveWithFiles(10, RowKind.Result);
        var ofCrash = SaveWithFiles(20, RowKind.Crashed);
        Assert.Equal([false, true, true], new[] { replaced, kept, ofCrash }.Select(files => Open(files) is not null));

        writer.ForgetCrashes("s", new HashSet<string> { "c" });

        Assert.Null(Open(ofCrash));
        using var stream = Open(kept)!;
        var end = new byte[20];
        stream.Seek(-end.Length, SeekOrigin.End);
        stream.ReadExactly(end);
        Assert.Equal(bytes[^20..], end);
        Assert.Equal(-1, stream.ReadByte());

        Stream? Open(Attachment files) => store.Runs("s").OpenAttachment("c", 1, files);

        Attachment SaveWithFiles(long generations, RowKind kind)
        {
            var files = new Attachment
            {
                Progress = generations,
                Size = bytes.Length,
                Digest = "d",
            };
            foreach (var (number, piece) in bytes.Chunk(Attachment.PieceBytes).Index())
                writer.Fenced(connection => connection.PutPiece(new RunKey("s", "c", 1), files, number, piece));
            var row = Row(generations, kind);
            row.Checkpoint.Record.OutputFiles = files;
            writer.Save([row]);
            return files;
        }
    }

    [Fact]
    public void A_reader_starts_again_when_a_writer_wakes_the_file_that_it_is_reading()
    {
        Store.Open(File1, StoreAccess.Create).Dispose();
        File.SetLastWriteTimeUtc(File1, DateTime.UnixEpoch);
        using var reader = Store.Open(File1, StoreAccess.Read);
        List<int> firstCounts = [];

        var lastCount = reader.InSnapshot(contents =>
        {
            firstCounts.Add(contents.Runs("s").Rows().Count);
            using (var store = Store.Open(File1, StoreAccess.Write))
                Writer(store).Save([Row(firstCounts.Count, RowKind.Result)]);
            return contents.Runs("s").Rows().Count;
        });

        Assert.Equal([0, 1], firstCounts);
        Assert.Equal(1, lastCount);
    }

    [Fact]
    public void A_copy_by_VACUUM_INTO_is_read_right_in_mid_write_and_a_writer_gives_it_a_log_again()
    {
        var copy = folder["copy.db"];
        using (var store = Store.Open(File1, StoreAccess.Create))
        {
            Writer(store).Save(Enumerable.Range(1, 20).Select(generations => Row(generations, RowKind.Result)));
            store.Database.Read(connection => connection.Execute("VACUUM INTO @p0", copy));
        }

        using (var other = SqliteFile.Open(copy, "mode=rw"))
        {
            // With so small a cache, the open transaction spills into the file itself.
            other.Execute(
                "PRAGMA cache_size = 1; BEGIN; DELETE FROM bjc_summaries; UPDATE bjc_runs SET state = randomblob(60000)"
            );
            using var reader = Store.Open(copy, StoreAccess.Read);
            Assert.Equal(20, reader.Runs("s").Rows().Count);
        }

        using var writing = Store.Open(copy, StoreAccess.Write);
        Assert.Equal("wal", writing.Database.Read(connection => connection.Scalar("PRAGMA journal_mode")));
    }

    [Fact]
    public void Reading_makes_no_store()
    {
        Assert.Throws<BadInputException>(() => Store.Open(File1, StoreAccess.Read));
        Assert.Empty(folder.GetFiles());
    }

    [Fact]
    public void A_later_format_is_refused_with_both_numbers()
    {
        using (var store = Store.Open(File1, StoreAccess.Create))
        using (var connection = store.Database.Open())
            connection.Execute("UPDATE bjc_store SET format = 7");
        Assert.Contains(
            "format 7, and this bjc reads formats 1 to 3",
            Assert.Throws<BadInputException>(() => Store.Open(File1, StoreAccess.Create)).Message,
            StringComparison.Ordinal
        );
    }

    private static void Delete(RunWriter writer, string sweep)
    {
        while (writer.DeleteSome(sweep)) { }
    }

    private static RunWriter Writer(Store store) =>
        new(store.Database, store.Lease.Claim("here:1", TimeSpan.FromSeconds(10))!.Value);

    private static RowToStore Row(long generations, RowKind kind) =>
        new(
            "s",
            new RunRow("c", 1, generations, kind),
            new Checkpoint
            {
                Record = new RunRecord { Curve = { new ScorePoint { Progress = generations } } },
                State = ByteString.CopyFrom(new byte[50_000]),
            }
        );
}
