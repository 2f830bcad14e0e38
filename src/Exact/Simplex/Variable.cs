namespace PrpUmp.Exact.Simplex;

/// <summary>A coefficient, with the variable at its other end.</summary>
internal readonly record struct Entry(Variable Other, double Value);

/// <summary>A column of a <see cref="LinearProgram"/>, or the slack that stands for one of its rows and equals the row's sum.</summary>
internal sealed class Variable(bool isRow, double gain, double lower, double upper)
{
    public bool IsRow => isRow;

    /// <summary>What a unit of it adds to the objective.</summary>
    public double Gain { get; set; } = gain;

    /// <summary>Added to the gain while the dual method runs.</summary>
    public double Shift { get; set; }

    public double Lower { get; set; } = lower;

    public double Upper { get; set; } = upper;

    public double Value { get; set; }

    /// <summary>How far it may be outside its limits in this solve, where that is rounding error which no pivot can mend.</summary>
    public double Forgiven { get; set; }

    /// <summary>Whether it stands at its upper limit while it is not basic.</summary>
    public bool IsUp { get; set; }

    /// <summary>The primal method's estimate of the squared length of its edge.</summary>
    public double Weight { get; set; } = 1;

    /// <summary>What a unit more would gain if the basis made up for it. For a row, that is its dual value.</summary>
    public double Reduced { get; set; }

    /// <summary>Its line of the inverse if it is basic, and otherwise -1.</summary>
    public int Line { get; set; } = -1;

    /// <summary>For a tight row, its slot of the inverse.</summary>
    public int Slot { get; set; } = -1;

    /// <summary>Its entry in the row of the tableau that is being pivoted on.</summary>
    public double Alpha { get; set; }

    public bool IsBasic => Line >= 0;

    public bool IsRemoved { get; set; }

    public List<Entry> Entries { get; } = [];
}
