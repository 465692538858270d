using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Learning.Optimizers;

internal static class Methods
{
    /// <summary>Every optimizer. A line here gives it sweeps, checkpoints, the cluster and reports.</summary>
    public static List<Method> All { get; } = [Reinforce.Method, Spsa.Method, Cem.Method, QLearning.Method];

    public static Method? Find(string name) => All.Find(method => method.Name == Spelling.Fold(name));
}
