using System.Text.RegularExpressions;

namespace BlackjackCluster.Policies.Words;

/// <summary>What a spreadsheet shows for a formula that has failed. It starts like a comment, but stands for lost data.</summary>
internal static partial class FormulaError
{
    public static bool Starts(string text) => AtStart().IsMatch(text);

    /// <summary>Such as <c>#N/A</c>, <c>#DIV/0!</c> and <c>#NAME?</c>, or the same in another language.</summary>
    [GeneratedRegex(@"^#(N/[AD]|NV|[¡¿]?[\p{Lu}/0]+[!?])($|[\s,;|])")]
    private static partial Regex AtStart();
}
