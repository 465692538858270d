using System.Globalization;

namespace BlackjackCluster.Game.Text;

/// <summary>What a natural pays, as people type it: 6:5, 6/5 or 1.2.</summary>
internal static class TypedOdds
{
    private const int MostToOne = 10;

    /// <summary>A decimal may have three places.</summary>
    private const int DecimalStake = 1000;

    /// <summary>In lowest terms, or null unless they are from 1:1 to 10:1.</summary>
    public static (int Win, int Stake)? Read(string text)
    {
        if (text.Split(':', '/') is [var win, var stake])
            return Reduced(TypedNumber.Digits(win) ?? 0, TypedNumber.Digits(stake) ?? 0);
        if (!decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var ratio))
            return null;
        var fits = ratio <= MostToOne && decimal.IsInteger(ratio * DecimalStake);
        return fits ? Reduced((int)(ratio * DecimalStake), DecimalStake) : null;
    }

    private static (int Win, int Stake)? Reduced(int win, int stake)
    {
        if (stake == 0 || win < stake || win > (long)MostToOne * stake)
            return null;
        var divisor = GreatestCommonDivisor(win, stake);
        return (win / divisor, stake / divisor);
    }

    private static int GreatestCommonDivisor(int left, int right) =>
        right == 0 ? left : GreatestCommonDivisor(right, left % right);
}
