using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>
/// Names one connection of a dial-out worker, as <c>machine/key/connection</c>. The coordinator draws the last part,
/// so no worker can take another's name, and with it its leases.
/// </summary>
internal sealed partial record WorkerId(string Machine, string Key, string Connection)
{
    private const int LongestMachine = 63;

    /// <summary>The machine's name is the worker's own claim, and is kept to harmless letters.</summary>
    public static WorkerId New(string claimedMachine, string key)
    {
        var harmless = claimedMachine.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '.' or '_');
        var machine = string.Concat(harmless.Take(LongestMachine));
        var connection = RandomNumberGenerator.GetHexString(8, lowercase: true);
        return new WorkerId(machine.Length > 0 ? machine : "unnamed", key, connection);
    }

    /// <summary>Null for anything else, such as a member's address.</summary>
    public static WorkerId? TryParse(string text) =>
        Form().Match(text.Trim()) is { Success: true, Groups: var parts }
            ? new WorkerId(parts[1].Value, parts[2].Value, parts[3].Value)
            : null;

    public override string ToString() => $"{Machine}/{Key}/{Connection}";

    [GeneratedRegex("^([A-Za-z0-9._-]+)/([a-z0-9]+)/([a-f0-9]{8})$")]
    private static partial Regex Form();
}
