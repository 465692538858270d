using System.Security.Cryptography;
using System.Text;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>A <see cref="LearnerCommand"/> with one config's parameters, as it is described to another node.</summary>
internal sealed partial class CommandSpec
{
    /// <summary>The argument that stands for one <c>--NAME=VALUE</c> for each param.</summary>
    public const string AllParams = "${args}";

    /// <summary>Names the command line and its files. Runs with the same key can be forked from one process.</summary>
    public string Key => KeyOf(Arguments, Digest);

    public static CommandSpec Of(LearnerCommand command, string paramsJson, long budget) =>
        new()
        {
            Arguments = { command.Arguments },
            Digest = command.Digest,
            TimeoutSeconds = command.Timeout.TotalSeconds,
            ParamsJson = paramsJson,
            Budget = budget,
            HasVersion = command.HasUsersVersion,
        };

    public static string KeyOf(IEnumerable<string> arguments, string digest) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', [digest, .. arguments]))));
}
