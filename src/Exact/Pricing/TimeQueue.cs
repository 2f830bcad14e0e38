namespace PrpUmp.Exact.Pricing;

/// <summary>A priority queue for times that never go back. Only the earliest slot is a heap, which keeps the heap in cache.</summary>
internal sealed class TimeQueue
{
    private const int Slots = 2048;
    private readonly List<(int Item, double Minutes)>[] later = [.. Enumerable.Range(0, Slots + 1).Select(_ => new List<(int, double)>())];
    private readonly PriorityQueue<int, double> now = new();
    private double slotsPerMinute;
    private int slot;

    public void Reset(double longest)
    {
        now.Clear();
        for (; slot <= Slots; slot++)
            later[slot].Clear();
        slot = 0;
        slotsPerMinute = Slots / longest;
    }

    public void Add(int item, double minutes)
    {
        var own = (int)(minutes * slotsPerMinute);
        if (own <= slot)
            now.Enqueue(item, minutes);
        else
            later[own].Add((item, minutes));
    }

    public bool TryTake(out int item)
    {
        while (now.Count == 0 && slot < Slots)
        {
            if (later[++slot].Count == 0)
                continue;
            now.EnqueueRange(later[slot]);
            later[slot].Clear();
        }

        return now.TryDequeue(out item, out _);
    }
}
