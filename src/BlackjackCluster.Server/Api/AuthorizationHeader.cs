using Microsoft.AspNetCore.Http;

namespace BlackjackCluster.Server.Api;

internal static class AuthorizationHeader
{
    /// <summary>What follows this scheme in the request's <c>Authorization</c> header, or null.</summary>
    public static string? Credential(this HttpRequest request, string scheme)
    {
        var parts = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries);
        return parts[0].Equals(scheme, StringComparison.OrdinalIgnoreCase) ? parts.ElementAtOrDefault(1) : null;
    }
}
