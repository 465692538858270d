using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Sweeps.Samplers.Tpe;

/// <summary>The random numbers of one proposal, in turn.</summary>
internal sealed class Draws(RandomStream stream)
{
    private long used;

    public double Uniform() => stream.Uniform(used++);

    /// <summary>Marsaglia's polar method, which needs no function that differs between platforms.</summary>
    public double Normal()
    {
        while (true)
        {
            var x = (2 * Uniform()) - 1;
            var y = (2 * Uniform()) - 1;
            var square = (x * x) + (y * y);
            if (square is > 0 and < 1)
                return x * Math.Sqrt(-2 * PortableMath.Log(square) / square);
        }
    }

    /// <summary>A place in a list of weights that sum to 1.</summary>
    public int Weighted(double[] weights)
    {
        var rest = Uniform();
        var place = 0;
        while (place < weights.Length - 1 && rest >= weights[place])
            rest -= weights[place++];
        return place;
    }
}
