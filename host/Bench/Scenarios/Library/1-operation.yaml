scenarios:
  start-stop:
    about: From rest to full duty and back, inside the surge band.
    needs: [anything]
    suction_level: file
    far_level: file
    steps:
      - do: start
      - expect: full_duty
      - do: settle
      - do: stop
      - expect: stopped
      - do: settle
      - expect: no_fault

  far-tank-fills:
    about: The pumps stop on the far tank's level, and start again when it falls.
    needs: [far_level, level_control]
    steps:
      - expect: delivering
      - do: stop_outflow
      - expect: stopped
      - {keep: no_fault, for: 1 min}
      - do: draw_far_tank
      - expect: delivering

  demand-withdrawn:
    about: Demand goes at any step. The pump turns round inside the band, and never sticks.
    at_each_step: [starting, opening, running]
    steps:
      - do: go_to_step
      - do: stop
      - expect: stopped
      - {keep: no_fault, for: 1 min}

  demand-returns:
    about: Demand comes back at any step of a stop.
    at_each_step: [closing, stopping]
    steps:
      - do: go_to_step
      - do: start
      - expect: full_duty
      - {keep: no_fault, for: 1 min}

  rotation:
    about: The next start goes to another pump.
    needs: [standby]
    at_each_step: [stopping]
    steps:
      - do: go_to_step
      - expect: stopped
      - wait: 5 min
      - {do: start, value: 1}
      - expect: other_delivering
      - {keep: pump_stopped, for: 1 min}

  hand-cannot-overflow:
    about: Hand goes through the same permissives as Auto, so it stops for a full tank.
    far_level: near_limit
    steps:
      - {do: select_hand, pump: 1}
      - {expect: pump_delivering, pump: 1}
      - do: stop_outflow
      - expect: stopped
      - {expect: says, reason: [far_tank_full, waiting_for_trial]}

  selector-off:
    about: A running pump that is switched off stops in order, and the standby takes over.
    needs: [standby]
    steps:
      - do: start
      - expect: full_duty
      - do: select_off
      - expect: pump_stopped
      - expect: full_duty

  local-control:
    about: With the selector at Local, the host is refused.
    steps:
      - expect: delivering
      - do: select_local
      - do: stop
      - {expect: answer, reason: local_control, within: 1 s}
      - {keep: delivering, for: 1 min}

  one-pump-alone:
    about: One pump left alone is held inside its flow, power and NPSH range.
    needs: [throttling]
    steps:
      - do: start
      - expect: full_duty
      - {do: start, value: 1}
      - expect: one_pump
      - do: settle
      - {keep: pumps_in_range, for: 3 min}
      - {keep: delivering, for: 10 s}

  set-point:
    about: The drives hold the pressure or the flow that is set.
    needs: [regulation]
    steps:
      - expect: at_set_point
      - do: settle
      - expect: at_set_point
      - wait: 10 min
      - {keep: at_set_point, for: 5 min}

  timed-trial:
    about: With no pilot wire, a shut float valve stops the pumps, and a timed trial restarts them.
    needs: [float_valve]
    far_level: near_limit
    steps:
      - expect: delivering
      - do: stop_outflow
      - {expect: says, reason: waiting_for_trial}
      - expect: stopped
      - do: draw_far_tank
      - expect: delivering

  dear-hours:
    about: In the dear hours the pumps rest, until the far tank is low.
    needs: [tariff]
    steps:
      - expect: delivering
      - do: enter_dear_hours
      - expect: stopped
      - {expect: says, reason: tariff_window}
      - do: draw_far_tank
      - expect: delivering

  next-station-stops:
    about: The next station of a cascade stops, and this one does before that sump overflows.
    far_level: near_limit
    steps:
      - do: start
      - expect: delivering
      - do: stop_downstream
      - expect: stopped
      - {keep: motors_off, for: 5 s}
      - do: recover

  interlock-opens:
    about: The next station's interlock stops the pumps in order, whatever the level.
    needs: [interlock]
    steps:
      - expect: delivering
      - do: stop_downstream
      - {expect: says, reason: downstream_not_ready, within: 10 s}
      - expect: stopped
      - do: recover

  inlet-valve:
    about: The gravity main's valve closes gently before its tank overflows, and opens again.
    needs: [inlet_valve]
    steps:
      - do: stop
      - do: fill_tank
      - expect: inlet_shut
      - do: auto
      - do: draw_tank
      - expect: inlet_open

  hand-on-and-off:
    about: A selector is worked on and off for as long as the pump will start. It keeps to its starts per hour.
    steps:
      - do: stop
      - &hand {do: select_hand, pump: 1}
      - &runs {expect: pump_delivering, pump: 1}
      - &off {do: select_off, pump: 1}
      - &rests {expect: stopped}
      - *hand
      - *runs
      - *off
      - *rests
      - *hand
      - *runs
      - *off
      - *rests
      - *hand
      - *runs
      - *off
      - *rests
      - *hand
      - *runs
      - *off
      - *rests
      - *hand
      - *runs
      - *off
      - *rests
      - *hand
      - *runs
      - *off
      - *rests
      - *hand
      - *runs
      - *off
      - *rests
