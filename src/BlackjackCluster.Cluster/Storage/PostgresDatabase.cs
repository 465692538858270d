using System.Data.Common;
using BlackjackCluster.Game;
using Npgsql;

namespace BlackjackCluster.Cluster;

/// <summary>A store that several coordinators can reach.</summary>
internal sealed class PostgresDatabase : Database
{
    private const string Form =
        "Write postgres://user:password@host:5432/database, with any of @ : / ? # % in the password percent-encoded.";

    private readonly string description;

    public PostgresDatabase(string url)
    {
        // The text is never repeated in an error: a password could be anywhere in a malformed URL.
        if (
            !Uri.TryCreate(url, UriKind.Absolute, out var uri)
            || uri.Scheme is not ("postgres" or "postgresql")
            || uri.Host.Length == 0
            || uri.Fragment.Length > 0
            || uri.AbsolutePath.Contains('@')
            || uri.Query.Split('=')[0].Contains('@')
        )
            throw new BadInputException($"--store is not a PostgreSQL URL. {Form}");

        var user = uri.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port > 0 ? uri.Port : 5432,
            Database = Unescaped(uri.AbsolutePath.Trim('/')),
            Username = Unescaped(user[0]),
            Password = Unescaped(user.ElementAtOrDefault(1)),
            ApplicationName = "bjc",
            Timeout = 4,
            CommandTimeout = 60,
            KeepAlive = 5,
            MaxAutoPrepare = 20,
            GssEncryptionMode = GssEncryptionMode.Disable,

            // A coordinator that is cut off inside a transaction must not keep its successor waiting for the lease's row.
            Options = "-c idle_in_transaction_session_timeout=8000",
        };
        foreach (var option in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
            Apply(settings, option.Split('=', 2));
        ConnectionString = settings.ToString();
        description = $"postgres://{settings.Host}:{settings.Port}/{settings.Database}";
    }

    public override string ConnectionString { get; }

    public override string Provider => "PostgreSQL.15";

    public override string BlobType => "BYTEA";

    public override string Clock => "(extract(epoch FROM clock_timestamp()) * 1000)::bigint";

    public override DbConnection Open()
    {
        var connection = new NpgsqlConnection(ConnectionString);
        try
        {
            connection.Open();
            return connection;
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
        {
            connection.Dispose();
            throw new IOException($"The store {this} cannot be reached: {error.Message}", error);
        }
    }

    public override bool HasTable(DbConnection connection, string table) =>
        connection.Scalar("SELECT to_regclass(@p0) IS NOT NULL", table) is true;

    public override void Create(DbConnection connection, string statements) =>
        connection.Execute($"BEGIN; SELECT pg_advisory_xact_lock(2603); {statements}; COMMIT");

    public override void Reclaim(DbConnection connection) => connection.Execute("VACUUM bjc_runs");

    public override void Dispose()
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    public override string ToString() => description;

    private static string? Unescaped(string? part) => string.IsNullOrEmpty(part) ? null : Uri.UnescapeDataString(part);

    private static void Apply(NpgsqlConnectionStringBuilder settings, string[] option)
    {
        var value = Unescaped(option.ElementAtOrDefault(1)) ?? "";
        switch (option[0].ToLowerInvariant())
        {
            case "sslmode" when Enum.TryParse<SslMode>(value.Replace("-", ""), ignoreCase: true, out var mode):
                settings.SslMode = mode;
                break;
            case "sslrootcert":
                settings.RootCertificate = value;
                break;
            case "sslcert":
                settings.SslCertificate = value;
                break;
            case "sslkey":
                settings.SslKey = value;
                break;
            case "host":
                settings.Host = value;
                break;
            case "user":
                settings.Username = value;
                break;
            case "password":
                settings.Password = value;
                break;
            default:
                throw new BadInputException(
                    "--store has an option that is not known. Use sslmode, sslrootcert, sslcert, sslkey, host, user or password, as libpq does."
                );
        }
    }
}
