namespace BlackjackCluster.Sweeps.Samplers;

/// <summary>All that a sampler knows of an axis. It sees each value as a share of the axis, from 0 to 1.</summary>
internal interface IDimension
{
    /// <summary>Keys the axis's random stream.</summary>
    string Name { get; }

    /// <summary>The number of its values if they have no order, and null if they have one.</summary>
    int? Choices { get; }

    /// <summary>The average share between two neighbouring values, or 0 if any number lies on the axis.</summary>
    double Step { get; }

    /// <summary>The one share that stands for the value at this share, so that equal values are equal points.</summary>
    double Snap(double share);
}
