using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Quality;

/// <summary>A volume of water of one quality.</summary>
internal record struct Parcel(double VolumeM3, double Quality);

/// <summary>The water in a link or tank, from the parcel that leaves first to the one that came last.</summary>
internal sealed class Parcels
{
    private Parcel[] _items = new Parcel[4];
    private int _first;
    private int _end;

    public bool IsEmpty => _first == _end;

    public Span<Parcel> All => _items.AsSpan(_first, _end - _first);

    public ref Parcel Oldest => ref _items[_first];

    public ref Parcel Newest => ref _items[_end - 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double volumeM3, double quality)
    {
        if (_end == _items.Length)
        {
            Parcel[] room = _first >= _items.Length / 2 ? _items : new Parcel[2 * _items.Length];
            All.CopyTo(room);
            (_items, _end, _first) = (room, _end - _first, 0);
        }

        _items[_end++] = new Parcel(volumeM3, quality);
    }

    /// <summary>Draws water from one end, as much as there is, and returns its volume and the mass in it.</summary>
    /// <param name="endless">Whether the last parcel stays, and gives whatever is still asked for.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double VolumeM3, double Mass) Draw(double volumeM3, bool newestFirst = false, bool endless = false)
    {
        double leftM3 = volumeM3, mass = 0;
        while (leftM3 > 0 && !IsEmpty)
        {
            ref Parcel parcel = ref newestFirst ? ref Newest : ref Oldest;
            if (parcel.VolumeM3 > leftM3 || (endless && _end - _first == 1))
            {
                parcel.VolumeM3 = Math.Max(0, parcel.VolumeM3 - leftM3);
                return (volumeM3, mass + leftM3 * parcel.Quality);
            }

            (leftM3, mass) = (leftM3 - parcel.VolumeM3, mass + parcel.VolumeM3 * parcel.Quality);
            (_first, _end) = newestFirst ? (_first, _end - 1) : (_first + 1, _end);
        }

        return (volumeM3 - leftM3, mass);
    }
}
