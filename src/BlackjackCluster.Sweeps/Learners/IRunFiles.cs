using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>What a command's run needs from the store, beyond the checkpoint in its message.</summary>
internal interface IRunFiles
{
    /// <summary>The shipped files.</summary>
    FileBundle Bundle(string digest);

    /// <summary>Returns once the file is in the store.</summary>
    void Upload(Attachment attachment, string path);

    void Download(Attachment attachment, string path);
}
