using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Tests.Game;
using Xunit.Sdk;

namespace BlackjackCluster.Tests.Learning;

public sealed class MethodsTests
{
    /// <summary>Every method at its defaults, and with each other value of each of its choices and flags.</summary>
    public static TheoryData<string> EveryOption { get; } =
    [
        .. Trial.AllMethods.Select(method => method.Name),
        .. from method in Trial.AllMethods
        from parameter in method.Parameters
        where parameter.Kind is ParameterKind.Choice or ParameterKind.Flag
        from value in Enumerable.Range(0, (int)parameter.Max + 1)
        where value != parameter.Default
        select $"{method.Name} {parameter.Name}={parameter.Format(value)}",
    ];

    public static TheoryData<string> Mixtures { get; } =
    [
        "reinforce batch=20000 returns=hand sharing=nearby",
        "spsa pairs=5 common-random-numbers=true sharing=nearby",
        "cem population=9 floor-decay=0.9 common-random-numbers=true sharing=nearby",
        "q-learning update=batch batch=20000",
        "q-learning update=batch sharing=none",
    ];

    [Theory]
    [MemberData(nameof(EveryOption))]
    [MemberData(nameof(Mixtures))]
    public void An_optimizer_keeps_the_contract(string settings) => OptimizerContract.Check(Trial.Of(settings));

    [Theory]
    [MemberData(nameof(Mixtures))]
    public void An_optimizer_keeps_the_contract_under_other_rules(string settings) =>
        OptimizerContract.Check(
            Trial.Of(settings) with
            {
                Rules = Rules.Parse("soft17=hit,double=10-11,das=false,max-hands=2,surrender=true"),
            }
        );

    [Theory]
    [InlineData("q-learning")]
    [InlineData("reinforce batch=1000 returns=hand sharing=nearby")]
    public void Sharing_trains_under_every_set_of_rules(string settings) => Assert.All(Samples.VariedRules, rules =>
        {
            var trial = Trial.Of(settings) with { Rules = rules };
            var trained = trial.After(3);
            Assert.True(trained.State.IsFinite);
            Assert.NotEqual(trial.Untrained().CurrentPolicy().Sha256(), trained.CurrentPolicy().Sha256());
        });

    [Theory]
    [InlineData(nameof(Fault.Forgets), "resumed")]
    [InlineData(nameof(Fault.PlansForItself), "leave State and UnitInputs")]
    [InlineData(nameof(Fault.CountsUnits), "out of order")]
    [InlineData(nameof(Fault.PlaysUnpaid), "Every dealt hand")]
    public void The_contract_names_the_rule_that_a_faulty_optimizer_breaks(string fault, string rule)
    {
        var faulty = HillClimb.Method with
        {
            Create = (cells, settings, seed) =>
                new Faulty(new HillClimb(cells, settings, seed), Enum.Parse<Fault>(fault)),
        };
        var failure = Assert.ThrowsAny<XunitException>(() =>
            OptimizerContract.Check(new Trial(Settings.Defaults(faulty), Rules.Default))
        );
        Assert.Contains(rule, failure.Message);
    }

    [Fact]
    public void The_manuals_example_learns() =>
        Assert.InRange(Trial.Of("hill-climb sharing=nearby").Score(2_000_000).EvGapGreedy, 0, 0.1);

    private enum Fault
    {
        Forgets,
        PlansForItself,
        CountsUnits,
        PlaysUnpaid,
    }

    private sealed class Faulty(IOptimizer sound, Fault fault) : IOptimizer
    {
        private int folds,
            units;

        public SavedArrays State => sound.State;

        public SavedArrays UnitInputs => sound.UnitInputs;

        public int Units => sound.Units;

        public int TallyLength => sound.TallyLength;

        public void Plan(long generation) => sound.Plan(generation);

        public void Evaluate(long generation, int unit, Tally tally)
        {
            if (fault == Fault.PlansForItself)
                sound.Plan(generation);
            if (fault == Fault.PlaysUnpaid)
                sound.Evaluate(generation, unit, new Tally(TallyLength));
            sound.Evaluate(generation, fault == Fault.CountsUnits ? units++ % Units : unit, tally);
        }

        public void Fold(long generation, Tally tally) =>
            sound.Fold(fault == Fault.Forgets ? folds++ : generation, tally);

        public Policy CurrentPolicy() => sound.CurrentPolicy();
    }
}
