scenarios:
  zone-holds-pressure:
    about: At its mean demand, and at more than its peak, a closed zone settles within 1 m of its set point.
    needs: [closed_zone, steady_demand]
    steps:
      - {do: set_demand, value: 1}
      - wait: 5 min
      - {keep: at_set_point, for: 10 min}
      - {do: set_demand, value: 1.5, for: 3 min}
      - wait: 6 min
      - {keep: at_set_point, for: 10 min}
      - {expect: no_fault, reason: [delivery_pressure_low, high_draw], within: 0 s}

  zone-sleeps-and-wakes:
    about: With no demand the station boosts and sleeps. It wakes on pressure, and follows a ramp to twice the mean inside its band.
    needs: [closed_zone]
    steps:
      - wait: 3 min
      - {do: set_demand, value: 0, for: 3 min}
      - {expect: says, reason: asleep, within: 7 min}
      - expect: stopped
      - {keep: motors_off, for: 1 h}
      - {do: set_demand, value: 2, for: 3 min}
      - {expect: delivering, within: 4 min}
      - wait: 6 min
      - {do: set_demand, value: 0, for: 3 min}
      - {expect: says, reason: asleep, within: 8 min}
      - {expect: no_fault, within: 1 min}

  zone-through-a-day:
    about: The zone draws its pattern for a day. Every draw-off keeps its pressure, and every pump its starts per hour.
    needs: [closed_zone]
    steps:
      - do: follow_pattern
      - wait: 3 min
      - {keep: zone_served, for: 24 h}
      - {expect: never_alarmed, within: 0 s}

  jockey-takes-the-night:
    about: The jockey takes over a demand that is too small for a duty pump, and hands back as it grows.
    needs: [closed_zone, jockey]
    steps:
      - wait: 3 min
      - {do: set_demand, value: 0.1, for: 3 min}
      - {expect: jockey_alone, within: 10 min}
      - {keep: zone_served, for: 20 min}
      - {do: set_demand, value: 1, for: 3 min}
      - {keep: zone_served, for: 10 min}
      - {expect: never_alarmed, within: 0 s}

  fire-flow:
    about: A fire draws far more than the pumps can hold the pressure for. The station alarms, and keeps the water on.
    needs: [closed_zone]
    steps:
      - wait: 3 min
      - {do: set_demand, value: 6, for: 1 min}
      - {expect: fault, reason: high_draw, within: 5 min}
      - {keep: delivering, for: 20 min}
      - {do: set_demand, value: 1, for: 3 min}
      - {expect: zone_served, within: 10 min}
      - {expect: no_fault, within: 5 min}

  leak-keeps-water-on:
    about: A burst that leaves the zone some pressure cannot be told from a fire, so the pumps run on.
    needs: [closed_zone]
    exempt: [burst]
    steps:
      - {do: set_demand, value: 1}
      - wait: 3 min
      - {do: burst, value: 0.02}
      - wait: 2 min
      - {keep: delivering, for: 15 min}
      - {expect: no_fault, reason: burst, within: 0 s}

  zone-pressure-lost:
    about: The pumps are stopped, the zone drains, and the low pressure is alarmed. It then comes back on a ramp.
    needs: [closed_zone]
    steps:
      - expect: at_set_point
      - do: stop
      - {expect: fault, reason: delivery_pressure_low, within: 30 min}
      - do: auto
      - expect: at_set_point
      - {expect: no_fault, reason: delivery_pressure_low, within: 1 min}

  zone-transducer-fails:
    about: The main's transducer fails. The pumps' own hold the pressure, and the vessel's level wakes the station.
    needs: [closed_zone, pump_pressure, vessel, flow]
    steps:
      - wait: 3 min
      - {do: fail_sensor, sensor: main_pressure, fault: open}
      - {keep: zone_served, for: 5 min}
      - {do: set_demand, value: 0, for: 3 min}
      - {expect: says, reason: asleep, within: 10 min}
      - expect: stopped
      - {do: set_demand, value: 1, for: 10 min}
      - wait: 12 min
      - {keep: zone_served, for: 5 min}

  zone-meter-fails:
    about: With no flow meter, the fall of the pressure shows the demand. The station still sleeps, wakes and stages.
    needs: [closed_zone, flow]
    steps:
      - {do: fail_sensor, sensor: flow, fault: open}
      - wait: 3 min
      - {do: set_demand, value: 0, for: 3 min}
      - {expect: says, reason: asleep, within: 8 min}
      - expect: stopped
      - {do: set_demand, value: 1.5, for: 3 min}
      - {keep: zone_served, for: 15 min}
      - {expect: no_fault, reason: low_flow, within: 0 s}

  zone-meter-reads-nothing:
    about: The meter sticks at no flow while the zone sleeps. Once water is drawn it is named, and the pumps stay awake.
    needs: [closed_zone, flow]
    steps:
      - {do: set_demand, value: 0, for: 3 min}
      - wait: 3 min
      - {expect: says, reason: asleep, within: 8 min}
      - expect: stopped
      - {do: fail_sensor, sensor: flow, fault: stuck}
      - {do: set_demand, value: 1, for: 3 min}
      - {expect: sensor_named, sensor: flow, within: 8 min}
      - wait: 2 min
      - {keep: zone_served, for: 10 min}

  zone-meter-sticks-high:
    about: The meter sticks while water flows, and the demand then ends. No pump is left below its minimum flow.
    needs: [closed_zone, flow]
    steps:
      - wait: 3 min
      - {do: fail_sensor, sensor: flow, fault: stuck}
      - {do: set_demand, value: 0, for: 3 min}
      - {expect: says, reason: asleep, within: 10 min}
      - {expect: sensor_named, sensor: flow, within: 1 min}

  supply-pressure-falls:
    about: The pressure in the supply falls. The pumps stop in order at its limit, and start again once it has recovered.
    needs: [supply]
    steps:
      - do: start
      - expect: delivering
      - do: lose_inflow
      - {expect: first_cause, reason: supply_pressure_low}
      - expect: stopped
      - {keep: motors_off, for: 5 min}
      - do: mend
      - expect: delivering
