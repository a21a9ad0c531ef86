namespace PumpController.Control.Sequencing;

/// <summary>What makes one pump's flow follow its progress: a valve, a drive, or with a plain starter nothing.</summary>
internal interface IFlowShaper
{
    /// <summary>The speed to which the motor runs up before the stroke begins.</summary>
    /// <param name="fillingLiftMm">While the main is filling, its head over the suction; otherwise -1.</param>
    int StartSpeed(int fillingLiftMm);

    /// <summary>Takes the stroke for that many pumps, and finds on it where the pump now is.</summary>
    void Join(int pumps);

    /// <summary>Moves the progress, unless the pump has yet to catch up with it.</summary>
    void Move(int change);

    /// <summary>Brings the pump to where the progress is. Returns whether it has arrived, if that is an end.</summary>
    bool Apply(bool cautious);

    /// <summary>Whether it has any hold on the flow just now.</summary>
    bool CanShape();

    /// <summary>Whether it has stuck in the middle of a stroke.</summary>
    bool IsStuck();
}
