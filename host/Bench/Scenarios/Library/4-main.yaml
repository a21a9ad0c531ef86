scenarios:
  main-bursts:
    about: High flow with low pressure. The pumps stop.
    needs: [main_pressure, visible_burst]
    exempt: [burst]
    steps:
      - do: start
      - expect: full_duty
      - do: settle
      - do: burst
      - {expect: fault, reason: [burst, suction_lost, npsh_low]}
      - expect: stopped

  burst-stays-latched:
    about: A smaller burst is told from a shut outlet, latches, and stays latched through a reset of the controller.
    needs: [main_pressure, flow, visible_burst, latching_burst]
    exempt: [burst, reset]
    steps:
      - {do: start, value: 1}
      - expect: delivering
      - do: settle
      - {do: burst, value: 0.2}
      - {expect: fault, reason: burst}
      - expect: stopped
      - do: reset_controller
      - {expect: fault, reason: burst, within: 30 s}
      - {keep: motors_off, for: 30 min}
      - do: recover

  outlet-shuts:
    about: Low flow with high pressure. The pumps stop, and it is not taken for a burst.
    needs: [main_pressure, no_float_valve, one_outlet]
    exempt: [valve]
    steps:
      - do: start
      - expect: full_duty
      - do: settle
      - do: shut_outlet
      - {expect: first_cause, reason: [outlet_shut, high_pressure]}
      - expect: stopped
      - {expect: no_fault, reason: burst, within: 1 s}
      - do: recover

  main-drained:
    about: A drained main is filled slowly before full flow.
    needs: [main_pressure, throttling, visible_drain]
    steps:
      - do: drain_main
      - do: start
      - {expect: says, reason: filling}
      - expect: main_full
      - expect: full_duty
      - {expect: no_fault, reason: [burst, fill_failed], within: 1 s}

  main-drained-unthrottled:
    about: A station that cannot fill a drained main slowly waits for an operator.
    needs: [main_pressure, no_throttling, visible_drain]
    steps:
      - do: drain_main
      - {expect: fault, reason: main_drained}
      - {keep: motors_off, for: 10 min}

  vessel-loses-air:
    about: The vessel has lost its air. The station alarms, limits the flow to what a trip can bear, and still stops inside the band.
    needs: [vessel, throttling, no_compressor]
    steps:
      - do: start
      - expect: full_duty
      - do: lose_air
      - {expect: fault, reason: vessel_air_low}
      - expect: flow_bearable
      - do: settle
      - do: stop
      - expect: stopped
      - do: settle

  compressor-tops-up:
    about: The compressor puts back the air that the vessel loses.
    needs: [compressor]
    steps:
      - expect: delivering
      - {do: lose_air, value: 0.3}
      - {expect: event, event: compressor_changed}
      - do: settle
      - expect: air_restored
      - {expect: no_fault, reason: vessel_air_low}

  vessel-probe-sticks:
    about: The vessel's probe sticks while the compressor runs and the pumps rest. The compressor is stopped, with an alarm.
    needs: [compressor]
    steps:
      - do: stop
      - {do: lose_air, value: 0.3}
      - {expect: event, event: compressor_changed}
      - {do: fail_sensor, sensor: vessel_level, fault: frozen}
      - {expect: fault, reason: compressor_no_effect, within: 11 min}
      - {expect: event, event: compressor_changed, value: 2, within: 2 s}
      - wait: 2 s
      - {keep: steady_outputs, for: 5 min}

  burst-at-rest:
    about: The main bursts while the pumps rest. The station tries to fill it, gives up and latches.
    needs: [main_pressure, throttling, visible_burst]
    exempt: [burst]
    steps:
      - do: stop
      - {do: burst, value: 0.2}
      - do: settle
      - do: start
      - {expect: fault, reason: [fill_failed, burst]}
      - expect: stopped

  outlet-shuts-unmetered:
    about: The outlet shuts with the flow meter out of order. The pressure alone stops the pumps.
    needs: [main_pressure, flow, no_float_valve, one_outlet]
    exempt: [valve]
    steps:
      - do: start
      - expect: full_duty
      - do: settle
      - {do: fail_sensor, sensor: flow, fault: open}
      - do: shut_outlet
      - {expect: first_cause, reason: [outlet_shut, high_pressure]}
      - expect: stopped

  overpressure:
    about: The transducers on the main and the running pumps show more than the pipe may bear. The pumps stop. If the main's is the only one and the meter contradicts it, they stop in order.
    needs: [main_pressure]
    exempt: [valve]
    steps:
      - expect: delivering
      - do: settle
      - do: show_overpressure
      - {expect: fault, reason: [high_pressure, instruments_disagree], within: 10 s}
      - expect: stopped
