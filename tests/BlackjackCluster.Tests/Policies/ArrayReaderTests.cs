using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

public sealed class ArrayReaderTests
{
    private const string Gymnasium = "--rules gymnasium";

    [Theory]
    [InlineData(new long[] { 704, 2 }, "the shape (704, 2) does not say")]
    [InlineData(new long[] { 10, 10, 2, 2 }, "the shape (10, 10, 2, 2) does not say")]
    [InlineData(new long[] { 2, 2, 32, 11 }, "the shape (2, 2, 32, 11) does not say")]
    [InlineData(new long[] { 32, 10, 2, 2 }, "--upcards A-10")]
    [InlineData(new long[] { 32, 12, 2, 2 }, "--upcards A-10")]
    public void An_array_that_leaves_its_states_open_is_refused(long[] shape, string cause)
    {
        var ones = Enumerable.Repeat((byte)1, (int)shape.Aggregate((left, right) => left * right));
        Assert.Contains(cause, Refusal(() => Load(Gymnasium, ("q.npy", SavedFiles.NumPy("|i1", shape, ones)))));
    }

    [Fact]
    public void An_array_of_actions_is_read_also_from_an_archive()
    {
        var hits = Enumerable.Range(0, 32 * 22).Select(position => (byte)(position / 22 < 17 ? 1 : 0));
        var array = SavedFiles.NumPy("|b1", [32, 11, 2], hits);
        var file = Load(Gymnasium, ("q.npz", SavedFiles.Zip(("policy.npy", array))));
        Assert.Equal(-0.075851660035, file.Metrics()[0].Value!.Value, 1e-9);
    }
}
