using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

public sealed class PicklesTests
{
    [Fact]
    public void A_pickle_is_never_opened_and_gets_the_lines_that_grade_it()
    {
        var lines = Refusal(() => Load("", ("q \"1\".dat", [0x80, 4, 0x95]))).Split('\n');
        Assert.Equal(["", "import bjc, pickle"], lines[1..3]);
        Assert.StartsWith("print(bjc.score(pickle.load(open(\"", lines[3]);
        Assert.EndsWith("""q \"1\".dat", "rb")), "gymnasium"))""", lines[3]);
        Assert.EndsWith(
            """q.npy", allow_pickle=True).item(), "gymnasium-natural"))""",
            Refusal(() => Load("--rules gymnasium-natural", ("q.npy", SavedFiles.NumPy("|O", [], [0x80, 4]))))
        );
    }
}
