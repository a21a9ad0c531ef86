using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

public sealed class ContactDetectorTests
{
    [Theory]
    [InlineData(true, Reason.ContactTrip, Reason.ContactAlarm)]
    [InlineData(false, Reason.ContactAlarm, Reason.ContactTrip)]
    public void A_trip_contact_acts_after_its_delay_and_only_alarms_in_a_power_cut(
        bool powered, Reason reported, Reason absent)
    {
        var contact = new SpareContact { Action = ContactAction.Trip, ActiveWhenClosed = true, DelayMs = 2000 };
        var scene = new Scene(settings => settings.SpareContacts = contact.ToRow());
        scene.Readings.Contacts |= contact.Bit;
        scene.Readings.Contacts &= powered ? -1 : ~StationContact.PowerHealthy;
        var detecting = new Detecting(scene);

        Assert.False(detecting.For(2000).Reports(reported));
        Assert.True(detecting.For(100).Reports(reported));
        Assert.False(detecting.Reports(absent));
    }
}
