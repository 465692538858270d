using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>
/// One policy's way through an <see cref="Exam"/>: answer <see cref="Rows"/> until there are none, and then take the
/// <see cref="Grade"/>. There are at most five batches. The first has the bets. Each of the next three has the choices
/// that the policy's own answers have led to, and the last has all that can still follow.
/// </summary>
internal sealed class ExamSitting
{
    private const int LastBatch = 4;

    /// <summary>
    /// An option this unlikely is taken as never picked. That spares a trained softmax most of the rows.
    /// </summary>
    private const double Negligible = 1e-7;

    /// <summary>A softmax in 16-bit floats can miss 1 by this much.</summary>
    private const double SumTolerance = 0.003;

    private readonly Exam exam;
    private readonly Observations observations;
    private readonly ExamAnswers answers;
    private readonly List<ShoeView> rows;

    /// <summary>The choice of each row that is asked, in the order of all batches but the first.</summary>
    private readonly List<int> asked = [];

    private int batch;

    public ExamSitting(Exam exam)
    {
        this.exam = exam;
        observations = new Observations(exam.Rules);
        answers = new ExamAnswers(exam);
        rows = [.. exam.Shoes.Select(shoe => ShoeView.BeforeBet(shoe.Cards))];
    }

    /// <summary>The rows to answer next. <see cref="Observations"/> turns each into numbers and a mask.</summary>
    public ReadOnlySpan<ShoeView> Rows => CollectionsMarshal.AsSpan(rows);

    /// <summary>What the policy did, for reports. It is whole once no rows are left.</summary>
    public ExamAnswers Answers =>
        rows.Count == 0 ? answers : throw new InvalidOperationException("The exam still has rows to answer.");

    public ExamGrade Grade() => ExamGrade.Of(Answers);

    /// <summary>
    /// Answers with an action for each row. One that is illegal stands, declines insurance or bets 1.
    /// </summary>
    /// <exception cref="BadInputException">There is not one for each row.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AnswerActions(ReadOnlySpan<long> actions)
    {
        if (actions.Length != rows.Count)
            throw new BadInputException($"The policy gave {actions.Length:N0} actions for {rows.Count:N0} rows.");
        Span<double> chances = stackalloc double[observations.Actions];
        for (var row = 0; row < actions.Length; row++)
        {
            ref readonly var view = ref Rows[row];
            var isLegal = observations.IsLegal(view, actions[row]);
            var action = isLegal ? (int)actions[row] : Observations.InPlaceOfIllegal(view.Phase);
            chances[action] = 1;
            answers.Add(view.Phase, chances, illegal: isLegal ? 0 : 1);
            chances[action] = 0;
        }

        AskNext();
    }

    /// <summary>
    /// Answers with a probability for each action of each row, a row at a time. Illegal actions count as above.
    /// </summary>
    /// <exception cref="BadInputException">They are too few or too many, or a row's are no probabilities.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AnswerProbabilities<T>(ReadOnlySpan<T> probabilities)
        where T : IFloatingPoint<T>
    {
        var actions = observations.Actions;
        if (probabilities.Length != (long)rows.Count * actions)
            throw new BadInputException(
                $"The policy gave {probabilities.Length:N0} probabilities "
                    + $"for {rows.Count:N0} rows of {actions} actions."
            );
        Span<double> chances = stackalloc double[actions];
        for (var row = 0; row < rows.Count; row++)
        {
            ref readonly var view = ref Rows[row];
            var mask = observations.Mask(view);
            double sum = 0;
            double illegal = 0;
            for (var action = 0; action < actions; action++)
            {
                var chance = double.CreateTruncating(probabilities[row * actions + action]);
                var isLegal = ((mask >> action) & 1) != 0;
                sum += chance >= 0 ? chance : double.NaN;
                illegal += isLegal ? 0 : chance;
                chances[action] = isLegal && chance > Negligible ? chance : 0;
            }

            if (!(Math.Abs(sum - 1) <= SumTolerance))
                throw NoProbabilities(view, probabilities.Slice(row * actions, actions));
            chances[Observations.InPlaceOfIllegal(view.Phase)] += illegal;
            answers.Add(view.Phase, chances, illegal / sum);
        }

        AskNext();
    }

    /// <summary>Answers every batch for a player whose answers depend on nothing but the view.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ExamSitting AnswerAll<TPlayer>(TPlayer player)
        where TPlayer : IShoePlayer
    {
        while (rows.Count > 0)
        {
            var actions = new long[rows.Count];
            for (var row = 0; row < actions.Length; row++)
                actions[row] = Observations.ActionOf(ref player, Rows[row]);
            AnswerActions(actions);
        }

        return this;
    }

    private BadInputException NoProbabilities<T>(in ShoeView view, ReadOnlySpan<T> given)
    {
        var observation = new int[ShoeView.Columns];
        observations.Write<int>(view, observation);
        return new BadInputException(
            $"The policy's probabilities [{string.Join(", ", given.ToArray())}] for the observation "
                + $"[{string.Join(", ", observation)}] are negative or do not sum to 1."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AskNext()
    {
        var answered = rows.Count;
        var firstAnswered = asked.Count - answered;
        if (batch++ == 0)
        {
            rows.Clear();
            foreach (var (place, deal) in exam.Deals.Index())
            {
                if (deal.End > deal.Start)
                    Ask(deal.End - 1, answers.BetOfDeal[place]);
            }

            return;
        }

        // Rows that are added for the last batch have no answers yet, so every option of theirs is followed too.
        for (var row = 0; row < (batch == LastBatch ? rows.Count : answered); row++)
        {
            var place = asked[firstAnswered + row];
            for (var option = 0; option < Moves.Count; option++)
            {
                var back = exam.Choices[place].StepsBack[option];
                if (back != 0 && (row >= answered || answers.ChancesAt(place)[option] > 0))
                    Ask(place - back, Rows[row].Bet);
            }
        }

        rows.RemoveRange(0, answered);
    }

    private void Ask(int choice, int bet)
    {
        if (!answers.Reserve(choice, asked.Count))
            return;
        asked.Add(choice);
        rows.Add(exam.Choices[choice].View(bet));
    }
}
