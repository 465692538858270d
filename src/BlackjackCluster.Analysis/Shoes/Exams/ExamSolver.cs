using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>Makes an <see cref="Exam"/>. <see cref="ExamCache"/> spares a machine from doing that twice.</summary>
internal sealed class ExamSolver
{
    // Rough shares of the time, for the progress. Solving the shoes takes the rest.
    private const double SamplingShare = 0.1;
    private const double ChoicesShare = 0.2;

    private const int BatchesInChunk = 16;

    private readonly ShoeRules rules;
    private readonly CellTable cells;
    private readonly ParallelOptions options;
    private readonly Action<double>? onProgress;
    private readonly Lock gate = new();
    private double progress;

    private ExamSolver(ShoeRules rules, ParallelOptions options, Action<double>? onProgress)
    {
        (this.rules, this.options, this.onProgress) = (rules, options, onProgress);
        cells = CellTable.For(rules.Table);
    }

    /// <summary>Solves an exam. Its bits do not depend on the threads or on the processor.</summary>
    /// <param name="rules">The rules.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="onProgress">Is told the share that is done, from any thread but by one at a time.</param>
    /// <param name="cancellation">Stops the solving.</param>
    /// <exception cref="BadInputException">There is no exam for these rules.</exception>
    public static Exam Solve(
        ShoeRules rules,
        int threads,
        Action<double>? onProgress = null,
        CancellationToken cancellation = default
    )
    {
        Exam.RequireGradable(rules);
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        return new ExamSolver(rules, options, onProgress).Solve(rules.ExamShoes);
    }

    private Exam Solve(int count)
    {
        Advance(0);
        var stream = RandomStream.For(Exam.Version, Purpose.Exam);
        var chart = BasicChart.For(rules);
        var shoes = ShoeSample.Pick(rules, chart, count, stream.Fork(0), options.CancellationToken);
        var explorer = new DealExplorer(rules);
        var deals = new ExamDeal[count * Exam.DealsPerShoe];
        for (var deal = 0; deal < deals.Length; deal++)
            deals[deal] = explorer.Explore(shoes[deal / Exam.DealsPerShoe].Cards, stream.Fork(1).Fork(deal));
        Advance(SamplingShare);

        ExamChoice[] choices = [.. explorer.Choices];
        var gains = SolveChoices(choices, deals, shoes, explorer.MostHands);
        SolveShoes(shoes, gains);
        var exam = new Exam(rules, shoes, deals, choices, BasicWin: 0);
        exam = exam with { BasicWin = exam.Grade(new ChartPlayer(chart)).Win };
        onProgress?.Invoke(1);
        return exam;
    }

    /// <summary>
    /// Sets the regrets of play, with each choice solved afresh from its unseen cards. A split is worth the best of its
    /// values with each limit on hands, since a player need not resplit. Returns what that freedom adds to each deal.
    /// </summary>
    private double[] SolveChoices(ExamChoice[] choices, ExamDeal[] deals, ExamShoe[] shoes, List<byte> mostHands)
    {
        // The lanes of a solver must hold the same hand, so the choices of all deals are sorted by it.
        Dictionary<Hand, List<(int Choice, int Deal)>> byHand = [];
        for (var deal = 0; deal < deals.Length; deal++)
        {
            for (var choice = deals[deal].Start; choice < deals[deal].End; choice++)
            {
                if (choices[choice].Phase != Phase.Play)
                    continue;
                var hand = Hand.Of(cells[choices[choice].Cell], mostHands[choice]);
                if (!byHand.TryGetValue(hand, out var alike))
                    byHand[hand] = alike = [];
                alike.Add((choice, deal));
            }
        }

        var batches = byHand
            .SelectMany(alike => alike.Value.Chunk(ShoeSolver.MostWidth).Select(batch => (Hand: alike.Key, batch)))
            .ToArray();
        var gains = new double[deals.Length];
        ShoeSolver.ForEachChunk(rules.Table, batches.Length, BatchesInChunk, options, (solver, first, end) =>
        {
            foreach (var (hand, batch) in batches[first..end])
            {
                foreach (var lanes in batch.Chunk(solver.Width))
                    SolveLanes(solver, hand, lanes);
            }

            Advance(ChoicesShare * (end - first) / batches.Length);
        });
        return gains;

        void SolveLanes(ShoeSolver solver, Hand hand, (int Choice, int Deal)[] lanes)
        {
            var unseen = Array.ConvertAll(lanes, lane =>
                CardsToDraw(choices[lane.Choice].Unseen, hand, shoes[lane.Deal / Exam.DealsPerShoe].Cards)
            );
            var forced =
                hand.Pair == 0
                    ? solver.SolveHand(unseen, hand.Total, hand.Soft, hand.Upcard)
                    : solver.SolvePair(unseen, hand.Pair, hand.Upcard, hand.MostHands);
            List<double[]> withFewerHands = [];
            for (var hands = 2; hands < hand.MostHands; hands++)
                withFewerHands.Add(solver.SolveSplitAgain(hands));

            for (var lane = 0; lane < lanes.Length; lane++)
            {
                ref var choice = ref choices[lanes[lane].Choice];
                var cell = cells[choice.Cell];
                var values = forced[lane].Only(cell.Mask);
                var forcedBest = values.Best;
                foreach (var splits in withFewerHands)
                    values[(int)Move.Split] = Math.Max(values.Of(Move.Split), splits[lane]);
                var best = values.Best;
                foreach (var move in Moves.All)
                    choice.Regrets[(int)move] = (Half)(cell.Allows(move) ? best - values.Of(move) : 0);
                if (cell is { CanSplit: true, FromSplit: false })
                    gains[lanes[lane].Deal] = best - forcedBest;
            }
        }
    }

    /// <summary>
    /// The unseen cards. In the rare choice whose hand could use them all up, the game would go on with the discards,
    /// so those are mixed in.
    /// </summary>
    private double[] CardsToDraw(ShoeCounts unseen, Hand hand, in ShoeCounts atBet)
    {
        var counts = unseen.ToDoubles();
        var held = hand.Total - (hand.Soft ? 10 : 0) + hand.Upcard;
        if (unseen.Points + held >= ShoeAnalyser.LeastPoints)
            return counts;
        var full = rules.FullShoe;
        for (var i = 0; i < Ranks.Count; i++)
            counts[i] += full[i] - atBet[i];
        return counts;
    }

    /// <summary>Sets each shoe's value. Its deals stand for all deals in the small gain from not resplitting.</summary>
    private void SolveShoes(ExamShoe[] shoes, double[] gains) =>
        ShoeSolver.ForEachChunk(rules.Table, shoes.Length, ShoeSolver.MostWidth, options, (solver, first, end) =>
        {
            foreach (var batch in Enumerable.Range(first, end - first).Chunk(solver.Width))
            {
                solver.SolveRounds([.. batch.Select(shoe => shoes[shoe].Cards.ToDoubles())]);
                foreach (var (lane, shoe) in batch.Index())
                {
                    var gain = gains.Skip(shoe * Exam.DealsPerShoe).Take(Exam.DealsPerShoe).Average();
                    var insurance = rules.Insurance ? solver.InsuranceValue(lane) : 0;
                    shoes[shoe] = shoes[shoe] with { Value = solver.RoundValue(lane) + insurance + gain };
                }
            }

            Advance((1 - SamplingShare - ChoicesShare) * (end - first) / shoes.Length);
        });

    private void Advance(double share)
    {
        lock (gate)
            onProgress?.Invoke(progress = Math.Min(1, progress + share));
    }

    /// <summary>What a solver needs to know of a choice's hand. The pair is 0 unless it may split.</summary>
    private readonly record struct Hand(int Total, bool Soft, int Upcard, int Pair, int MostHands)
    {
        public static Hand Of(Cell cell, int mostHands) =>
            cell.CanSplit
                ? new(cell.Total, cell.Soft, Ranks.Of(cell.Upcard), Ranks.Of(cell.Pair), mostHands)
                : new(cell.Total, cell.Soft, Ranks.Of(cell.Upcard), Pair: 0, MostHands: 1);
    }
}
