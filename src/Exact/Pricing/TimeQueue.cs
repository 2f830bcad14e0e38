using System.Runtime.CompilerServices;

namespace PrpUmp.Exact.Pricing;

/// <summary>A queue for times that never go back. It keeps their order only to within a short slot, which needs no sorting.</summary>
internal sealed class TimeQueue
{
    private const int Slots = 2048;

    /// <summary>Longer lists are not used again, or in time every slot would hold the memory of the fullest.</summary>
    private const int LongestSpare = 4096;

    private readonly List<Arrival>?[] lists = new List<Arrival>?[Slots + 1];
    private readonly Stack<List<Arrival>> spare = [];
    private double slotsPerMinute;
    private int slot;
    private int taken;

    /// <summary>Of those not yet taken.</summary>
    public int Count { get; private set; }

    public void Reset(double longest)
    {
        for (; slot <= Slots; slot++)
            Release();
        (slot, Count) = (0, 0);
        slotsPerMinute = Slots / longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Arrival arrival, double minutes)
    {
        var own = Math.Max(slot, double.ConvertToIntegerNative<int>(minutes * slotsPerMinute));
        (lists[own] ??= spare.TryPop(out var list) ? list : []).Add(arrival);
        Count++;
    }

    /// <summary>There must be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Arrival Take()
    {
        for (; taken == (lists[slot]?.Count ?? 0); slot++)
            Release();
        Count--;
        return lists[slot]![taken++];
    }

    private void Release()
    {
        taken = 0;
        if (lists[slot] is not { } list)
            return;
        list.Clear();
        if (list.Capacity <= LongestSpare)
            spare.Push(list);
        lists[slot] = null;
    }
}
