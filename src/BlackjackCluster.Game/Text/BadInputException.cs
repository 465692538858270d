namespace BlackjackCluster.Game;

/// <summary>Input that a user must fix. The message names the place, the cause and the fix.</summary>
/// <param name="message">One line per problem.</param>
public sealed class BadInputException(string message) : Exception(message);
