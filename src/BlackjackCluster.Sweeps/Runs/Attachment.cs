using System.Security.Cryptography;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>A part of a checkpoint that is too large for a message, and is stored and sent in pieces.</summary>
internal sealed partial class Attachment
{
    /// <summary>A heartbeat waits behind a piece or two at most. The size is part of the store format.</summary>
    public const int PieceBytes = 1 << 20;

    public int Pieces => PiecesOf(Size);

    public static int PiecesOf(long size) => (int)((size + PieceBytes - 1) / PieceBytes);

    public static Attachment Of(string path, long progress)
    {
        using var file = File.OpenRead(path);
        return new Attachment
        {
            Progress = progress,
            Size = file.Length,
            Digest = Convert.ToHexStringLower(SHA256.HashData(file)),
        };
    }
}
