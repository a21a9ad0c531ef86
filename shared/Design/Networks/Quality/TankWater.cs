using PumpController.Design.Networks.Hydraulics;

namespace PumpController.Design.Networks.Quality;

/// <summary>The water in a tank, under one of the four mixing models.</summary>
internal sealed class TankWater
{
    private readonly TankState _state;
    private readonly double _tolerance;
    private readonly double _inletZoneM3;
    private double _volumeM3;

    public TankWater(TankState state, double quality, double tolerance)
    {
        (_state, _tolerance, _volumeM3) = (state, tolerance, state.VolumeM3);
        _inletZoneM3 = state.MaxVolumeM3 * (Tank.Mixing == TankMixing.TwoCompartments ? Tank.MixingFraction : 1);
        if (Tank.Mixing == TankMixing.TwoCompartments)
        {
            Parcels.Add(Math.Max(0, _volumeM3 - _inletZoneM3), quality);
        }

        Parcels.Add(Math.Min(_volumeM3, _inletZoneM3), quality);
    }

    public TankNode Tank => _state.Tank;

    public Parcels Parcels { get; } = new();

    /// <summary>Takes in and lets out one step's water, and returns the quality at the outlet.</summary>
    public double Exchange(double inM3, double mass, double outM3)
    {
        double spillM3 = Math.Max(0, _volumeM3 + inM3 - outM3 - _state.MaxVolumeM3);
        _volumeM3 = Math.Max(0, _volumeM3 + inM3 - outM3 - spillM3);
        switch (Tank.Mixing)
        {
            case TankMixing.Complete:
                Blend(ref Parcels.Newest, inM3, mass);
                Parcels.Newest.VolumeM3 = _volumeM3;
                return Parcels.Newest.Quality;
            case TankMixing.TwoCompartments:
                return ExchangeBetweenZones(inM3, mass, inM3 - outM3);
            case TankMixing.FirstInFirstOut:
                Stack(inM3, mass / inM3);
                return outM3 + spillM3 > 0 ? Parcels.Draw(outM3 + spillM3, endless: true).Mass / (outM3 + spillM3) : Parcels.Oldest.Quality;
            case TankMixing.LastInFirstOut when outM3 > inM3:
                return (Parcels.Draw(outM3 - inM3, newestFirst: true, endless: true).Mass + mass) / outM3;
            default:
                Stack(inM3 - outM3, mass / inM3);
                Parcels.Draw(spillM3, endless: true);
                return Parcels.Newest.Quality;
        }
    }

    private static void Blend(ref Parcel zone, double inM3, double mass)
    {
        if (zone.VolumeM3 + inM3 > 0)
        {
            zone.Quality = (zone.Quality * zone.VolumeM3 + mass) / (zone.VolumeM3 + inM3);
        }
    }

    private double ExchangeBetweenZones(double inM3, double mass, double gainM3)
    {
        ref Parcel inlet = ref Parcels.Newest, still = ref Parcels.Oldest;
        double returnedM3 = Math.Clamp(-gainM3, 0, still.VolumeM3), passedM3 = Math.Max(0, inlet.VolumeM3 + gainM3 - _inletZoneM3);
        Blend(ref inlet, inM3 + returnedM3, mass + returnedM3 * still.Quality);
        Blend(ref still, passedM3, passedM3 * inlet.Quality);
        inlet.VolumeM3 = Math.Min(_volumeM3, _inletZoneM3);
        still.VolumeM3 = _volumeM3 - inlet.VolumeM3;
        return inlet.Quality;
    }

    private void Stack(double volumeM3, double quality)
    {
        if (volumeM3 > 0 && Math.Abs(Parcels.Newest.Quality - quality) < _tolerance)
        {
            Parcels.Newest.VolumeM3 += volumeM3;
        }
        else if (volumeM3 > 0)
        {
            Parcels.Add(volumeM3, quality);
        }
    }
}
