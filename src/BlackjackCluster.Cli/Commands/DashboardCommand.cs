using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Cli.Client;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Server.Api;
using BlackjackCluster.Server.Dashboard;
using BlackjackCluster.Server.Hosting;

namespace BlackjackCluster.Cli.Commands;

internal static class DashboardCommand
{
    public static Command Create()
    {
        var json = CommonOptions.Json();
        var command = new Command("dashboard", "Print a short-lived link that signs a browser in to the dashboard.")
        {
            json,
        };
        var connection = new Connection(command);
        command.SetAction(
            async (parsed, interrupt) =>
            {
                using var client = connection.Open(parsed);

                // This one is answered even while no coordinator leads, which is when a dashboard is wanted most.
                var show = OperatorCommands.All.Single(known => known is { Group: "cluster", Verb: "show" });
                (await client.AskAsync(show, CommandArguments.None, interrupt)).Expect<ClusterView>();

                // Only now is it known which coordinator answers.
                var address = client.Address;
                var plain = address.IsLoopback && await ServesPlainHttpAsync(address, interrupt);
                var ticket = new BrowserCredentials(client.Key, TimeProvider.System).Issue(BrowserCredential.Ticket);
                var scheme = plain ? "http" : "https";
                var url = $"{scheme}://{address}{DashboardRoutes.Page}?{DashboardRoutes.Ticket}={ticket}";
                var life = BrowserCredentials.LifeOf(BrowserCredential.Ticket);
                if (parsed.GetValue(json))
                    Output.Json(new JsonObject { ["url"] = url, ["expires_in_seconds"] = life.TotalSeconds });
                else
                    Console.WriteLine(url);
                Output.Note(
                    $"Open it within {life.TotalMinutes} minutes. Whoever does can watch, pause and resume sweeps."
                );
                if (!plain)
                {
                    Output.Note(
                        "Your browser will not know the certificate. "
                            + $"Go on only if its SHA-256 fingerprint starts with {client.Key.Fingerprint}."
                    );
                }
            }
        );
        return command.WithExamples("bjc dashboard", "bjc dashboard --api head:4080");
    }

    /// <summary>A port that listens on every address is reached over loopback too, and serves only HTTPS.</summary>
    private static async Task<bool> ServesPlainHttpAsync(HostAndPort address, CancellationToken interrupt)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
        {
            Timeout = TimeSpan.FromSeconds(5),
        };
        try
        {
            using var response = await http.GetAsync($"http://{address}{ApiGuard.Health}", interrupt);
            return response.IsSuccessStatusCode;
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException && !interrupt.IsCancellationRequested)
        {
            return false;
        }
    }
}
