scenarios:
  well-cycles:
    about: A wet well is emptied again and again, with no alarm.
    needs: [wet_well]
    steps:
      - &inflow {do: fill_tank, value: 0.3}
      - &runs {expect: delivering}
      - &rests {expect: stopped}
      - *runs
      - *rests
      - *runs
      - *rests
      - {expect: never_alarmed, within: 0 s}

  well-probe-fails:
    about: The probe's loop opens. The floats run the pumps, and nothing spills.
    needs: [wet_well]
    steps:
      - *inflow
      - *runs
      - {do: fail_sensor, sensor: suction_level, fault: open}
      - *rests
      - *runs
      - *rests
      - *runs
      - *rests
      - &dry {expect: no_spill, within: 0 s}

  well-probe-pinned-low:
    about: The probe shows an empty well. It is named, and the floats run the pumps.
    needs: [wet_well]
    steps:
      - *inflow
      - *runs
      - {do: fail_sensor, sensor: suction_level, fault: pinned_low}
      - *rests
      - *runs
      - &named {expect: sensor_named, sensor: suction_level, within: 0 s}
      - *rests
      - *runs
      - *dry

  well-probe-sticks:
    about: The probe sticks while the pumps rest. The high float calls them, and the probe is named.
    needs: [wet_well]
    steps: [*inflow, *runs, *rests, {do: fail_sensor, sensor: suction_level, fault: stuck}, *runs, *rests, *named, *runs, *dry]

  well-converters-vanish:
    about: Every loop is lost, so nothing proves a pump. The floats still run them.
    needs: [wet_well]
    steps: [*inflow, *runs, {do: lose_converters}, *rests, *runs, *rests, *runs, *dry]

  high-float-breaks:
    about: The high float's wire breaks. The pumps run, the float is found out, and the probe takes over again.
    needs: [wet_well]
    steps:
      - *inflow
      - do: break_high_float
      - *runs
      - *rests
      - *runs
      - *rests
      - &doubted {expect: fault, reason: suction_disagrees, within: 0 s}
      - &sound {expect: no_fault, reason: [sensor_failed, suction_level_high]}
      - *dry

  low-float-breaks:
    about: The low float's wire breaks. The pumps stop, until the high float and the probe outvote it.
    needs: [wet_well]
    steps: [*inflow, *runs, {do: break_low_float}, *rests, *runs, *rests, *doubted, *sound, *runs, *dry]

  well-spills:
    about: The pumps are stopped. The high level and the spill are alarmed, and the spill's time and volume are logged.
    needs: [wet_well]
    steps:
      - do: stop
      - *rests
      - *inflow
      - {expect: fault, reason: suction_level_high}
      - *dry
      - {expect: fault, reason: spill}
      - wait: 2 min
      - do: auto
      - {expect: event, event: spill_timed}
      - {expect: event, event: spill_estimated, within: 0 s}
      - {expect: no_fault, reason: [spill, suction_level_high]}
