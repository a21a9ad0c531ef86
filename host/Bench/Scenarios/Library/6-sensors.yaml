scenarios:
  level-loop-open:
    about: The suction level's loop is open. It is marked bad, and the NPSH comes from the suction pressure.
    needs: [suction_pressure]
    steps:
      - expect: delivering
      - {do: fail_sensor, sensor: suction_level, fault: open}
      - {expect: fault, reason: sensor_failed, within: 40 s}
      - {keep: delivering, for: 2 min}

  level-loop-shorted:
    about: The suction level's loop is shorted. It is marked bad, and the NPSH comes from the suction pressure.
    needs: [suction_pressure]
    steps:
      - expect: delivering
      - {do: fail_sensor, sensor: suction_level, fault: shorted}
      - {expect: fault, reason: sensor_failed, within: 40 s}
      - {keep: delivering, for: 2 min}

  level-loop-frozen:
    about: The suction level's loop is frozen. It is marked bad, and the NPSH comes from the suction pressure.
    needs: [suction_pressure]
    steps:
      - expect: delivering
      - {do: fail_sensor, sensor: suction_level, fault: frozen}
      - {expect: fault, reason: sensor_failed, within: 40 s}
      - {keep: delivering, for: 2 min}

  level-loop-noisy:
    about: The suction level's loop is noisy. It is marked bad, and the NPSH comes from the suction pressure.
    needs: [suction_pressure]
    steps:
      - expect: delivering
      - {do: fail_sensor, sensor: suction_level, fault: noisy}
      - {expect: fault, reason: sensor_failed, within: 40 s}
      - {keep: delivering, for: 2 min}

  loops-spike:
    about: Single wild samples on the level and the pressures stop nothing.
    steps:
      - expect: delivering
      - {do: fail_sensor, sensor: suction_level, fault: spiking}
      - {do: fail_sensor, sensor: suction_pressure, fault: spiking}
      - {keep: no_fault, reason: [suction_lost, npsh_low, suction_level_low], for: 2 min}

  level-loop-drifts:
    about: The suction probe drifts high while the tank runs down. The lower source is believed.
    needs: [suction_pressure]
    suction_level: near_limit
    steps:
      - do: start
      - expect: delivering
      - {do: drift_sensor, sensor: suction_level, value: 0.4, for: 2 min}
      - wait: 2 min
      - do: lose_inflow
      - {expect: fault, reason: suction_disagrees}
      - expect: stopped
      - {expect: no_fault, reason: suction_lost, within: 0 s}

  suction-pressure-fails:
    about: The suction transducer fails, and the level alone still stops the pumps in time.
    needs: [suction_pressure, suction_level]
    suction_level: near_limit
    steps:
      - do: start
      - expect: delivering
      - {do: fail_sensor, sensor: suction_pressure, fault: open}
      - do: lose_inflow
      - {expect: first_cause, reason: [npsh_low, suction_level_low, supply_pressure_low]}
      - expect: stopped

  borehole-probe-fails:
    about: With its only probe lost, a borehole's pump stops.
    needs: [borehole]
    steps:
      - expect: delivering
      - {do: fail_sensor, sensor: suction_level, fault: open}
      - {expect: first_cause, reason: suction_unknown, within: 10 s}
      - expect: stopped
      - do: recover

  converters-vanish:
    about: Every loop is lost at once. Nothing is read as a level, and the pumps stop in order.
    needs: [pump_proof]
    steps:
      - do: start
      - expect: full_duty
      - do: lose_converters
      - {expect: fault, reason: sensor_failed, within: 6 s}
      - expect: stopped
      - {keep: motors_off, for: 5 min}
      - do: recover

  main-pressure-fails:
    about: Without the main's transducer, a restart after a trip waits out the whole computed lock-out.
    needs: [main_pressure]
    exempt: [power]
    steps:
      - do: start
      - expect: full_duty
      - {do: fail_sensor, sensor: main_pressure, fault: frozen}
      - do: cut_power
      - wait: 1 s
      - do: restore_power
      - wait: 1 s
      - {do: reset, reason: power_failed}
      - expect: delivering

  flow-meter-fails:
    about: Without the flow meter, the pumps still start and stop inside the band.
    needs: [watched_flow]
    steps:
      - {do: fail_sensor, sensor: flow, fault: open}
      - do: start
      - expect: full_duty
      - do: stop
      - expect: stopped

  probe-reads-low:
    about: The far probe reads low and the high float says full. The safer one is believed, with an alarm.
    needs: [far_probe, far_floats]
    far_level: near_limit
    steps:
      - {do: drift_sensor, sensor: far_level, value: -0.25, for: 1 s}
      - do: start
      - expect: delivering
      - do: stop_outflow
      - {expect: fault, reason: far_level_disagrees}
      - expect: stopped

  far-probe-lost:
    about: The far probe is lost. The floats or the station's rule take over, and the tank does not overflow.
    needs: [far_probe]
    far_level: near_limit
    steps:
      - do: start
      - expect: delivering
      - {do: fail_sensor, sensor: far_level, fault: open}
      - do: stop_outflow
      - {expect: fault, reason: sensor_failed, within: 6 s}
      - expect: stopped
      - do: recover

  pilot-wire-breaks:
    about: A broken pilot wire reads as a full tank, and stops the pumps.
    needs: [far_floats]
    steps:
      - expect: delivering
      - do: break_pilot_wire
      - {expect: says, reason: far_tank_full, within: 5 s}
      - expect: stopped
      - do: recover

  relayed-level-lost:
    about: The relayed level stops coming. The station follows its rule, and the tank does not overflow.
    needs: [relayed_level]
    far_level: near_limit
    steps:
      - do: start
      - expect: delivering
      - do: lose_relay
      - do: stop_outflow
      - {expect: fault, reason: [far_level_lost, sensor_failed], within: 2 min}
      - expect: stopped
      - do: recover

  pump-sensors-fail:
    about: Nothing is left to prove a pump's pressure. It is taken out of service.
    needs: [motor_current]
    steps:
      - expect: delivering
      - {do: fail_sensor, sensor: pump_pressure, fault: open}
      - {do: fail_sensor, sensor: motor_current, fault: open}
      - {expect: fault, reason: pump_unproven, within: 10 s}
      - expect: pump_stopped
