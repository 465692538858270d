using Xunit.v3;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>Leaves a test or a class out of a plain <c>dotnet test</c>. <c>BJC_SLOW_TESTS=1</c> runs it.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Speed", "Slow")];
}
