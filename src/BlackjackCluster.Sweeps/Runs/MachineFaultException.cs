namespace BlackjackCluster.Sweeps.Runs;

/// <summary>
/// The machine cannot do the work at present, as when its disk is full. The run is not to blame, so it moves to another
/// worker and never fails for this.
/// </summary>
internal sealed class MachineFaultException(string cause) : Exception(cause)
{
    /// <summary>ENOMEM, ENFILE, EMFILE, ENOSPC, EROFS and EDQUOT. Outside Windows, .NET keeps them as the HResult.</summary>
    private static readonly int[] ErrorNumbers = [12, 23, 24, 28, 30, OperatingSystem.IsLinux() ? 122 : 69];

    /// <summary>Whether the error is one of these, or is how bjc's own file operations report the same trouble.</summary>
    public static bool Describes(Exception error) =>
        error is MachineFaultException || (error is IOException && ErrorNumbers.Contains(error.HResult));
}
