using System.CommandLine;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Nodes;

/// <summary>Every build knows the flag, so that one without Petabridge.Cmd can say how to get it.</summary>
internal static class PbmOption
{
    public static Option<long> Create()
    {
        var option = CommonOptions.Whole(
            "--pbm-port",
            "Serve pbm on this loopback port, with no authentication. It needs a build with -p:WithPbm=true.",
            1,
            ushort.MaxValue,
            null
        );
        option.Required = false;
        return option;
    }

    /// <summary>The extension that serves pbm, or null without the flag.</summary>
    public static NodeExtension? Read(ParseResult parsed, Option<long> option)
    {
        if (parsed.GetResult(option) is null)
            return null;
        var port = (int)parsed.GetValue(option);
#if WITH_PBM
        new Cluster.Protocol.HostAndPort(Cluster.Nodes.NodeHocon.PbmHost, port).Bindable();
        return (akka, node) => Pbm.PbmHost.Add(akka, node, port);
#else
        throw new BadInputException(
            $"--pbm-port {port}: this bjc was built without Petabridge.Cmd. Build one with "
                + "'dotnet publish src/BlackjackCluster.Cli -p:WithPbm=true', or leave the flag out."
        );
#endif
    }
}
