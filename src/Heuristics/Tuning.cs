namespace PrpUmp.Heuristics;

/// <summary>The values that set how well <c>search</c> does. <c>benchmarks targets</c> shows what a change costs.</summary>
internal static class Tuning
{
    // The schedule. Heats are temperatures in the worth of a mean visit.
    public const double StartHeat = 0.6;
    public const double EndHeat = 0.004;
    public const double HeatPerRootEffort = 0.016; // An annealing starts at this times the root of its iterations for each visit.
    public const double SoftShare = 0.72; // The share of an annealing with soft shifts.
    public const double FirstEpoch = 200; // In iterations.
    public const double EpochGrowth = 5;
    public const double MostEffort = 200; // Iterations for each pair of visits, past which several annealings do better than one.

    // Soft shifts. Minutes are in mean visits, and prices in what a mean minute yields.
    public const double FirstMultiplier = 0.7;
    public const double MultiplierStep = 0.004;
    public const double Margin = 0.005; // The slack at which a multiplier is at rest.
    public const double Grace = 2; // The overtime that a repair allows; any more is fined.
    public const double Fine = 2;
    public const double RuinStiffness = 0.3;
    public const double LocalStiffness = 0.04;

    // Squeezing out overtime, while wells lack visits that they must get.
    public const double SqueezingStartHeat = 0.8;
    public const double SqueezingEndHeat = 0.08;
    public const double SqueezingShare = 0.85;
    public const double SqueezingStep = 0.012;
    public const double SqueezingFine = 50;

    // Ruin.
    public const double ForceShare = 0.25; // Of forced insertions among the ruins.
    public const double SwapShare = 0.12; // Of day swaps.
    public const int SwapReach = 4; // In days, as is the next.
    public const int Reach = 20;
    public const int MostStrings = 5;
    public const int StringLength = 4;
    public const int WholeRouteOneIn = 16;
    public const int RestartOneIn = 32;
    public const int MostDoublings = 7; // A forced well is drawn from at most two to this power.
    public const double ForcingLeeway = 0.03; // The loss, in mean visits, at which a drawn well is taken at once.
    public const double PushLoss = 0.1; // What pushing a well's other visits aside is guessed to lose, in mean visits.
    public const double ForcingNoise = 0.1; // On the cost of each day, when a forced well is rescheduled.

    // Recreate.
    public const double Noise = 0.1;
    public const double BridgeNoise = 1.5; // On each well of a chain, in mean visits' minutes.
    public const double RemovalNoise = 0.5;
    public const double StaleCost = 0.1; // By how many mean visits' minutes an insertion may pass its kept cost.
    public const int LongRoute = 25; // From this many wells on, a route gets 2-opt and or-opt.
    public const double PolishMargin = 0.6; // How near to acceptance, in mean visits, a plan of one day must be to get them.

    // Local search.
    public const double LocalShare = 0.6; // Of the time with soft shifts, in a plan of LargePlan visits or more.
    public const double LargePlan = 50;
    public const double LocalHeat = 0.55; // As a share of the temperature of ruin and recreate.
    public const int Neighbours = 40;
    public const int TrialsPerGap = 6;
    public const int Drops = 4; // Of 64 trials, these remove a well, and the next offer any well at all.
    public const int Strangers = 8;
    public const int Moves = 2; // Of 8 offers of a well that could simply be added, these move one of its visits instead.
    public const int Stretches = 3; // Of 32 exchanges, these are of stretches and not of single wells.
    public const double MovingLeeway = 0.5; // The most that a change of day is expected to gain, in mean visits.
    public const double Reschedulings = 0.2; // For each stop of a swept route.
    public const double ReschedulingNoise = 0.5; // As a share of the temperature.
    public const int TrialsPerIteration = 96; // These two make iterations of all kinds take about as long.
    public const int TrialsPerRescheduling = 45;

    // Decomposition and the periodic start.
    public const int UsualSites = 1500;
    public const int FewestSites = 150;
    public const int FewestRoutes = 8;
    public const int VisitsPerThread = 1500;
    public const double Choice = 1.7; // How many times over a subproblem's wells could fill its routes.
    public const double Locality = 0.3; // The share of its distance from a subproblem that counts against a well.
    public const int FewestPeriods = 4;
    public const double PeriodShare = 0.7; // Of an epoch.

    // The population of one day.
    public const double BreedingEffort = 10; // The iterations for each visit that it needs.
    public const double FullEffort = 250; // Past this many, founders and children get more work in proportion.
    public const int MostMembers = 300;
    public const double Founded = 0.12; // The shares of the allowance at which founding and breeding end.
    public const double Bred = 0.88;
    public const int MostSeeds = 30; // The random wells from which a founder's route starts.
    public const double FounderEffort = 0.02; // Its iterations for each visit.
    public const double ChildIterations = 2;
    public const double SoftEffort = 5; // The iterations for each visit from which either gets soft shifts.
    public const double FounderHeat = 0.2;
    public const double ChildHeat = 0.06;
    public const double SpareShare = 0.45; // What a spare minute and one of overtime count for in a child, in what a mean minute yields.
    public const double OvertimeShare = 0.7;

    // Least driving.
    public const double DrivingShare = 0.15;
    public const double DrivingHeat = 3; // Times the usual heats, in the driving of a mean visit.
}
