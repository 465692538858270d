using System.Runtime.InteropServices;
using BlackjackCluster.Game;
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

    /// <summary>On a finite shoe each is a <see cref="ShoeSlot"/>.</summary>
    public Seat* Seats;
    public long* Actions;

    /// <summary>On a finite shoe each has a byte for every action of the game.</summary>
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

    /// <summary>Hi-Lo's counts, which are set only on a finite shoe.</summary>
    public long* RunningCounts;
    public double* TrueCounts;

    /// <summary>Whether the next step is sure to be one that can be made.</summary>
    public readonly bool NeedsNoCheck(int actions) =>
        Autoreset != Autoreset.Disabled
        && RefusesIllegal == 0
        && !new ReadOnlySpan<ulong>(Actions, Count).ContainsAnyExceptInRange(0UL, (ulong)actions - 1);

    /// <summary>
    /// Throws unless a seat can take its action, legal or not. Returns false if the action is ignored.
    /// </summary>
    public readonly bool CheckAction(int slot, bool roundIsOver, int actions)
    {
        if (roundIsOver && Autoreset == Autoreset.Disabled)
            throw new InvalidOperationException($"{Place(slot)}the round is over. Call reset() first.");
        if (!roundIsOver && (ulong)Actions[slot] >= (ulong)actions)
            throw new BadInputException($"{Place(slot)}{Actions[slot]} is no action. Use 0 to {actions - 1}.");
        return !roundIsOver;
    }

    /// <summary>What starts a message about a seat.</summary>
    public readonly string Place(int slot) => Count == 1 ? "" : $"slot {slot}: ";
}
