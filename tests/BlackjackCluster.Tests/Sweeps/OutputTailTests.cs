using System.Text;
using BlackjackCluster.Sweeps.Learners.Processes;
using CsCheck;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class OutputTailTests
{
    [Theory]
    [InlineData("\r{0}")]
    [InlineData("{0}\r")]
    public void Only_the_last_of_300_redraws_is_kept_wherever_checkpoints_fall(string redraw)
    {
        var bars = Enumerable.Range(1, 300).Select(step => $"{step} {new string('#', 100)}").ToList();
        var redraws = bars.Select(bar => redraw.Replace("{0}", bar, StringComparison.Ordinal));
        var printed = Encoding.UTF8.GetBytes($"lr=0.1\r\n{string.Concat(redraws)}\ndone\n");
        Gen.Int[1, 2000]
            .Sample(size =>
            {
                var (tail, log) = (new OutputTail(), "");
                foreach (var piece in printed.Chunk(size))
                {
                    tail.Add(piece);
                    log = OutputTail.Join(log, tail.Take());
                }

                Assert.Equal($"lr=0.1\n{bars[^1]}\ndone\n", log);
            });
    }
}
