using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>Reads a file that is stored in pieces, and holds one piece at a time. It can seek, as a zip needs.</summary>
internal sealed class PieceStream(long length, Func<int, byte[]> readPiece) : Stream
{
    private (int Number, byte[] Bytes) held = (-1, []);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (Position >= length)
            return 0;
        var (number, start) = Math.DivRem(Position, Attachment.PieceBytes);
        if (held.Number != number)
            held = ((int)number, readPiece((int)number));
        if (start >= held.Bytes.Length)
            throw new IOException($"The store lacks a part of a run's file, from byte {Position:N0} of {length:N0}.");
        var count = Math.Min(buffer.Length, held.Bytes.Length - (int)start);
        held.Bytes.AsSpan((int)start, count).CopyTo(buffer);
        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        var from = origin switch
        {
            SeekOrigin.Begin => 0,
            SeekOrigin.Current => Position,
            _ => length,
        };
        return Position = from + offset >= 0 ? from + offset : throw new IOException("A file has no such position.");
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
