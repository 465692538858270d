namespace BlackjackCluster.Game.Numerics;

/// <summary>What a stream is for. The numbers are part of every result, so never change or reuse one.</summary>
internal enum Purpose
{
    Simulation = 1,
    InitialLogits = 2,
    Cards = 3,
    Perturbation = 4,
    Bootstrap = 5,
    Search = 6,
    Betting = 7,
    Exam = 8,
}
