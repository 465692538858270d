using BlackjackCluster.EndToEnd.Support;
using Xunit.Sdk;
using Xunit.v3;

// These tests wait for much of their time, so two cores have room for a third one.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
[assembly: TestCollectionOrderer(typeof(PythonFirst))]

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>Starts the Python suite first. It is one long test, and would otherwise run alone at the end.</summary>
public sealed class PythonFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [
            .. testCollections
                .OrderBy(tests => !tests.TestCollectionDisplayName.Contains(".PythonTests", StringComparison.Ordinal))
                .ThenBy(tests => tests.TestCollectionDisplayName, StringComparer.Ordinal),
        ];
}
