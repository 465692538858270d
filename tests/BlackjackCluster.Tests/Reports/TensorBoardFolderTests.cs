using BlackjackCluster.Game;
using BlackjackCluster.Reports.TensorBoard;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Reports;

/// <summary>tests/python/test_tensorboard.py reads these files with TensorBoard itself.</summary>
public sealed class TensorBoardFolderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_longer_curve_is_appended_and_another_one_replaces_the_file_under_a_later_name()
    {
        var first = Write("a,m,1,0,0.5\n");
        var longer = Write("a,m,1,0,0.5\na,m,1,1000,NaN\n");
        Assert.Equal(first.Name, longer.Name);
        Assert.True(longer.Bytes.Length > first.Bytes.Length && longer.Bytes.AsSpan().StartsWith(first.Bytes));

        var other = Write("a,m,1,0,0.25\n");
        Assert.True(string.CompareOrdinal(other.Name, longer.Name) > 0);
        Assert.Equal(first.Bytes.Length, other.Bytes.Length);
    }

    [Fact]
    public void A_runs_name_cannot_lead_out_of_the_folder() =>
        Assert.Throws<InvalidDataException>(() => Write("../a,m,1,0,0.5\n"));

    [Fact]
    public void A_file_in_the_folders_place_is_refused()
    {
        File.WriteAllText(folder["board"], "mine");
        var error = Assert.Throws<BadInputException>(() => new TensorBoardFolder(folder["board"], "sweep"));
        Assert.StartsWith($"--tensorboard '{folder["board"]}' cannot be a folder", error.Message);
    }

    private (string Name, byte[] Bytes) Write(string rows)
    {
        File.WriteAllText(folder["curves.csv"], $"config,method,seed,hands,loss\n{rows}");
        new TensorBoardFolder(folder["board"], "sweep").WriteFrom(folder.Root);
        var file = Assert.Single(Directory.GetFiles(folder["board/sweep/a-1"]));
        return (Path.GetFileName(file), File.ReadAllBytes(file));
    }
}
