using System.Runtime.InteropServices;
using BlackjackCluster.Game.Stepping;

namespace BlackjackCluster.Native;

/// <summary>When a seat whose round has ended starts the next.</summary>
internal enum Autoreset
{
    SameStep,
    NextStep,
    Disabled,
}

/// <summary>What the seats of a batch have played in all.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Counters
{
    public long Rounds;
    public long Halves;
    public long Naturals;
    public long IllegalMoves;
}

/// <summary>
/// Some seats, with the input and output of one step. The caller owns all of this memory, and each array has
/// <see cref="Count"/> rows. <c>src/python/bjc/_batch.py</c> declares the same fields.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Batch
{
    public int Game;
    public int Count;
    public Autoreset Autoreset;

    /// <summary>1 if an illegal move is an error, and 0 if it stands.</summary>
    public int RefusesIllegal;

    /// <summary>A round is truncated after this many steps.</summary>
    public long MostSteps;

    public Counters* Counters;

    /// <summary>A count of rounds that several batches share.</summary>
    public long* Meter;

    public Seat* Seats;
    public long* Actions;
    public ActionMask* Masks;
    public long* Cells;
    public double* Rewards;
    public bool* Terminated;
    public bool* Truncated;
    public bool* HandOver;

    /// <summary>The total of each finished hand. It is set only under Gymnasium's rules, which show it.</summary>
    public long* FinalTotals;

    /// <summary>The cell in which each truncated round stopped.</summary>
    public long* TruncatedCells;
}
