scenarios:
  all-read-high:
    about: Every transmitter reads 1.5 % of its span high. Nothing happens.
    steps:
      - {do: miscalibrate, value: 0.015}
      - &stop {do: stop}
      - &rest {wait: 2 min}
      - &start {do: start}
      - &duty {expect: full_duty}
      - &run {keep: delivering, for: 5 min}
      - *stop
      - &stopped {expect: stopped}
      - &settle {do: settle}
      - &quiet {expect: never_alarmed, within: 0 s}

  all-read-low:
    about: Every transmitter reads 1.5 % of its span low. Nothing happens.
    steps: [{do: miscalibrate, value: -0.015}, *stop, *rest, *start, *duty, *run, *stop, *stopped, *settle, *quiet]

  all-read-apart:
    about: Every transmitter is out by 1.5 % of its span, each against the one that checks it. Nothing happens.
    steps: [{do: miscalibrate_apart, value: 0.015}, *stop, *rest, *start, *duty, *run, *stop, *stopped, *settle, *quiet]

  all-read-apart-reversed:
    about: The same, with each out the other way.
    steps: [{do: miscalibrate_apart, value: -0.015}, *stop, *rest, *start, *duty, *run, *stop, *stopped, *settle, *quiet]

  main-pressure-sticks:
    about: The main's transducer sticks, with a count or two of noise on it. After a trip it is not taken for calm water.
    exempt: [power]
    steps:
      - *start
      - *duty
      - {do: fail_sensor, sensor: main_pressure, fault: stuck}
      - &cut {do: cut_power}
      - &second {wait: 1 s}
      - &restore {do: restore_power}
      - *second
      - &reset {do: reset, reason: power_failed}
      - &flows {expect: delivering}
      - &named {expect: sensor_named, sensor: main_pressure, within: 1 min}
      - *settle

  main-tapping-blocks:
    about: The main's tapping blocks, so that its transducer hardly moves. After a trip it is not taken for calm water.
    exempt: [power]
    steps: [*start, *duty, {do: fail_sensor, sensor: main_pressure, fault: blocked}, *cut, *second, *restore, *second, *reset, *flows, *settle]

  level-probe-sticks:
    about: The suction probe sticks, with noise on it, and the tank runs down. The pumps stop in order and in time.
    suction_level: near_limit
    steps:
      - *start
      - *flows
      - {do: fail_sensor, sensor: suction_level, fault: stuck}
      - do: lose_inflow
      - *stopped
      - {expect: alarmed, within: 0 s}

  meter-steps:
    about: The flow meter's zero steps down by a quarter of its span. It is named, and no pump is blamed.
    needs: [flow]
    steps:
      - *start
      - *duty
      - {do: offset_sensor, sensor: flow, value: -0.25}
      - *settle
      - *stop
      - *stopped
      - {expect: sensor_named, sensor: flow, within: 2 min}
      - {keep: no_fault, reason: [reverse_flow, low_flow, burst], for: 2 min}

  weak-pump:
    about: One of the running pumps weakens until the others hold its check valve shut. It is stopped, and the standby starts.
    needs: [several_duty, standby]
    exempt: [motor]
    steps:
      - *start
      - *duty
      - do: wear_pump
      - expect: pump_stopped
      - *duty

  wrong-valve:
    about: The valves are not of the kind that the settings were made for. That costs time, not pressure.
    needs: [valve_strokes, main_pressure]
    plant: wrong_valve
    steps: [*start, *duty, *settle, *stop, *stopped, *settle]

  pilot-wire-stays-cut:
    about: A cut pilot wire shows a full tank while the tank empties. That is alarmed within a day.
    needs: [far_floats]
    steps:
      - *flows
      - do: break_pilot_wire
      - {do: draw_far_tank, value: 0.5}
      - {expect: alarmed, within: 24 h}
