using System.Data.Common;
using Akka.Hosting;
using Akka.Persistence.Sql;
using Akka.Persistence.Sql.Config;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Postgres;
using LinqToDB;
using LinqToDB.DataProvider.PostgreSQL;
using LinqToDB.DataProvider.SQLite;
using LinqToDB.Interceptors;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>
/// Gives Akka.Persistence.Sql the store's own connections. Its other settings are in hocon/coordinator.conf. No other
/// file names that package, so a command that only reads never loads it.
/// </summary>
internal static class JournalSetup
{
    /// <summary>Any other level begins by taking SQLite's write lock, for which recovery would wait.</summary>
    private const string ForSqlite = "akka.persistence.journal.sql.read-isolation-level = read-uncommitted";

    public static AkkaConfigurationBuilder AddJournal(this AkkaConfigurationBuilder akka, Database database)
    {
        var isPostgres = database is PostgresDatabase;
        var provider = isPostgres
            ? PostgreSQLTools.GetDataProvider(PostgreSQLVersion.v95)
            : SQLiteTools.GetDataProvider(SQLiteProvider.Microsoft);
        var options = new DataOptions().UseConnectionFactory(provider, _ => database.Open()).UseProvider(provider.Name);
        if (isPostgres)
            options = options.UseInterceptor(new IdleLimit());
        else
            akka.AddHocon(ForSqlite, HoconAddMode.Append);
        return akka.AddSetup(new DataOptionsSetup(options))
            .AddHocon(SqlPersistence.DefaultConfiguration, HoconAddMode.Append);
    }

    /// <summary>Gives the journal's transactions the limit that the store's own have.</summary>
    private sealed class IdleLimit : CommandInterceptor
    {
        public override DbCommand CommandInitialized(CommandEventData eventData, DbCommand command)
        {
            PostgresDatabase.LimitIdleTime(command.Connection!);
            return command;
        }
    }
}
