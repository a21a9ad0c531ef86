namespace PumpController.Server.Tests;

/// <summary>What a station makes of its primary host's STATE.</summary>
public sealed class PrimaryHostTests
{
    private const long DayMs = 86_400_000;

    [Fact]
    public void The_first_birth_bears_the_boards_own_time()
    {
        var link = new BareLink();
        link.TellState(true, link.UtcMs - DayMs);
        link.Link.OwnUtcMs = link.UtcMs;

        link.Run(5);

        Assert.Equal(link.Link.OwnUtcMs, Assert.Single(link.BirthsUtcMs));
    }

    [Fact]
    public void A_board_with_no_clock_is_born_again_once_the_host_has_given_the_time()
    {
        var link = new BareLink();
        link.TellState(true, link.UtcMs - DayMs);

        link.Run(5);

        Assert.Equal(2, link.BirthsUtcMs.Count);
        Assert.InRange(link.UtcMs - link.BirthsUtcMs[1], 0, 5000);
    }

    [Fact]
    public void An_older_state_is_not_believed_after_reconnecting_until_it_has_stood_for_a_minute()
    {
        var link = new BareLink();
        link.TellState(true, link.UtcMs);
        link.Run(1);
        link.Close();
        link.TellState(true, link.UtcMs - DayMs);

        link.Run(55);
        Assert.Equal((true, false), (link.IsConnected, link.Link.Online));

        link.Run(10);
        Assert.True(link.Link.Online);
    }

    [Fact]
    public void A_station_with_no_primary_host_reports_before_any_state_and_after_an_offline_one()
    {
        var link = new BareLink(options => options.WaitsForHost = false);
        link.Run(1);
        Assert.True(link.Session.Online);

        link.TellState(true, link.UtcMs);
        link.Run(2);
        link.TellState(false, link.UtcMs);
        link.Run(60);

        Assert.Equal((true, 2), (link.Session.Online, link.BirthsUtcMs.Count));
    }
}
