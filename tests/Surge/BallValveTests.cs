using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Surge.Tests;

public sealed class BallValveTests
{
    // Weisbach's round cock, which is shut at 82°.
    [Theory]
    [InlineData(10, 0.29)]
    [InlineData(20, 1.56)]
    [InlineData(30, 5.47)]
    [InlineData(40, 17.3)]
    [InlineData(50, 52.6)]
    [InlineData(60, 206)]
    public void Its_loss_follows_the_measured_one(double turnedDegrees, double measured)
    {
        double loss = ValveCharacteristic.LossCoefficient(new Valve(ValveKind.Ball, 0.2, 0, 60), 1 - turnedDegrees / 82);

        Assert.Equal(measured, loss, 0.25 * measured);
    }
}
