using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Tests.Game;

namespace BlackjackCluster.Tests.Analysis.Shoes.Exams;

public sealed class ExamCacheTests : IDisposable
{
    private static readonly ShoeRules Rules = ShoeRules.Parse("decks=2,max-hands=1") with { ExamShoes = 8 };

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bjc-exams-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void An_exam_is_solved_once_for_its_rules_and_any_largest_bet()
    {
        var (grade, solved) = Get(Rules);
        Assert.True(solved);
        Assert.Equal((grade, false), Get(Rules));

        var higher = Get(Rules with { MaxBet = 16 });
        Assert.False(higher.Solved);
        Assert.True(higher.Grade.WinBest > grade.WinBest);
        Assert.True(Get(Rules with { Insurance = false }).Solved);
        Assert.True(Get(Rules with { ExamShoes = 9 }).Solved);
    }

    [Theory]
    [InlineData("emptied")]
    [InlineData("cut short")]
    [InlineData("one bit")]
    public void A_damaged_file_is_solved_again_and_replaced(string damage)
    {
        var grade = Get(Rules).Grade;
        var path = Assert.Single(folder.GetFiles()).FullName;
        var bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= (byte)(damage == "one bit" ? 1 : 0);
        File.WriteAllBytes(
            path,
            damage == "emptied" ? []
                : damage == "cut short" ? bytes[..^48]
                : bytes
        );

        Assert.Equal((grade, true), Get(Rules));
        Assert.Equal((grade, false), Get(Rules));
    }

    [Fact]
    public void A_folder_that_cannot_be_made_only_costs_time()
    {
        var file = Path.Combine(folder.FullName, "file");
        File.WriteAllText(file, "");
        Assert.Equal(Get(Rules), Get(Rules, Path.Combine(file, "exams")));
    }

    [Fact]
    public async Task Of_two_that_ask_at_once_one_solves()
    {
        var both = await Task.WhenAll(Task.Run(() => Get(Rules)), Task.Run(() => Get(Rules)));
        Assert.Equal(both[0].Grade, both[1].Grade);
        Assert.Single(both, one => one.Solved);
        Assert.Single(folder.GetFiles());
        Assert.Equal((both[0].Grade, false), Get(Rules));
    }

    [Fact]
    public void Only_the_files_that_were_last_used_are_kept()
    {
        for (var age = 1; age <= ExamCache.MostFiles; age++)
        {
            var path = Path.Combine(folder.FullName, $"{age}.exam");
            File.WriteAllText(path, "");
            File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddDays(-age));
        }

        Get(Rules);
        Assert.Equal(ExamCache.MostFiles, folder.GetFiles().Length);
        Assert.Empty(folder.GetFiles($"{ExamCache.MostFiles}.exam"));
    }

    [Fact]
    public void Files_that_a_sweep_may_still_be_using_are_all_kept()
    {
        for (var number = 1; number <= ExamCache.MostFiles; number++)
            File.WriteAllText(Path.Combine(folder.FullName, $"{number}.exam"), "");

        Get(Rules);
        Assert.Equal(ExamCache.MostFiles + 1, folder.GetFiles().Length);
    }

    private (ExamGrade Grade, bool Solved) Get(ShoeRules rules, string? path = null)
    {
        var solved = false;
        var exam = new ExamCache(path ?? folder.FullName).Get(rules, threads: 1, share => solved |= share > 0);
        return (exam.Grade(new ChartPlayer(Samples.Preferring(CellTable.For(rules.Table), Move.DoubleDown))), solved);
    }
}
