using System.Data.Common;
using BlackjackCluster.Cluster.Storage.Databases;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>What a role needs in a database that it shares with others. It need not own anything.</summary>
internal static class PostgresRights
{
    /// <summary>The statements that would give this role what a writer lacks.</summary>
    public static List<string> MissingGrants(DbConnection connection)
    {
        var needs = Schema.Rights.SelectMany(table => table.Value.Select(right => $"('{table.Key}', '{right}')"));
        return connection.Query(
            $"""
            SELECT format('GRANT %s ON %s TO %I', string_agg(privilege, ', '), name, current_user)
            FROM (VALUES {string.Join(", ", needs)}) AS needs (name, privilege)
            WHERE NOT has_table_privilege(name, privilege) GROUP BY name ORDER BY name
            """,
            row => row.GetString(0)
        );
    }

    /// <summary>
    /// Has this transaction make its tables beside the store's others, whatever the role's own schema.
    /// </summary>
    /// <exception cref="IOException">The role may not make tables there.</exception>
    public static void EnterSchema(DbConnection connection, Database database)
    {
        const string Chosen = """
            coalesce(
                (SELECT relnamespace FROM pg_class WHERE oid = to_regclass('bjc_store')),
                (SELECT oid FROM pg_namespace WHERE nspname = current_schema()))
            """;
        if (connection.Scalar($"SELECT has_schema_privilege({Chosen}, 'CREATE')") is true)
        {
            var path = $"({Chosen})::regnamespace::text || ', ' || current_setting('search_path')";
            connection.Execute($"SELECT set_config('search_path', {path}, true)");
            return;
        }

        var grant = connection.Scalar(
            $"""
            SELECT format('GRANT USAGE, CREATE ON SCHEMA %s TO %I',
                coalesce(({Chosen})::regnamespace::text, 'public'), current_user)
            """
        );
        throw new IOException(
            $"The store {database} needs new tables, and this role has no permission to make them. "
                + $"Open it once as a role that has, or have its owner run: {grant}"
        );
    }

    /// <summary>Gives every role the rights on these tables that it has on <c>bjc_runs</c>, its owner too.</summary>
    public static void Share(DbConnection connection, IEnumerable<string> tables)
    {
        var grants = connection.Query(
            """
            SELECT format('GRANT %s ON %s TO %s', string_agg(DISTINCT privilege_type, ', '), @p0,
                CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
            FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner)))
            WHERE oid = 'bjc_runs'::regclass GROUP BY grantee
            """,
            row => row.GetString(0),
            string.Join(", ", tables)
        );
        foreach (var grant in grants)
            connection.Execute(grant);
    }
}
