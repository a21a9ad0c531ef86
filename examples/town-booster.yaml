# An invented booster. It draws from a pressurised main and feeds a district that has no tank.
format: 1
name: Town booster

supplies:
  # Gauge pressures at that level. The pumps stop in order at min_pressure.
  trunk: {level: 50 m, pressure: 3 bar, min_pressure: 1.4 bar}

junctions:
  # The demand is the day's mean, and the pattern spreads it over the hours.
  hill: {level: 70 m, demand: 12 l/s, pattern: under_10000, min_pressure: 2.5 bar}

stations:
  booster:
    suction: {supply: trunk, bore: 200 mm, length: 150 m, loss: 3}
    axis: 50 m
    pumps:
      - duty: 2
        standby: 1
        starter: variable
        motor: 7.5 kW
        curve: [[0 m3/h, 52 m], [22 m3/h, 49 m, 60 %, 1.5 m], [45 m3/h, 39 m, 77 %, 2.5 m], [58 m3/h, 28 m, 72 %, 4.5 m]]
      # The jockey takes the flows that are too small for a duty pump.
      - role: jockey
        starter: variable
        motor: 1.5 kW
        starts_per_hour: 40
        curve: [[0 m3/h, 50 m], [4 m3/h, 46 m, 52 %, 1 m], [8 m3/h, 36 m, 66 %, 1.5 m], [11 m3/h, 24 m, 58 %, 2.5 m]]
    air_vessel: {volume: 1500 l, air: 800 l, bladder: yes}
    # Add 'proportional: yes' to lower the pressure as the demand falls.
    control: {mode: pressure, pressure: 6 bar}

mains:
  district: {from: booster, to: hill, length: 1200 m, bore: 200 mm, material: ductile_iron, allowable_pressure: 10 bar}
