scenarios:
  suction-runs-down:
    about: The inflow is lost. The flow is eased and the pumps stop in order, before they cavitate.
    suction_level: near_limit
    steps:
      - do: start
      - expect: delivering
      - do: lose_inflow
      - {expect: first_cause, reason: [npsh_low, suction_level_low, supply_pressure_low]}
      - expect: stopped
      - {keep: motors_off, for: 5 min}
      - do: recover

  strainer-clogs:
    about: The strainer blocks slowly. The flow is eased, and then the pumps stop in order.
    needs: [suction_pressure, throttling, tight_suction]
    steps:
      - do: start
      - expect: full_duty
      - do: clog_strainer
      - {expect: says, reason: npsh_easing}
      - {expect: first_cause, reason: npsh_low}
      - expect: stopped
      - do: recover

  strainer-starves:
    about: On a low lift, a blocked strainer takes the flow before the NPSH. The pump is stopped within its time below minimum flow.
    needs: [flow, throttling, ample_suction]
    steps:
      - {do: start, value: 1}
      - expect: delivering
      - do: clog_strainer
      - {expect: fault, reason: low_flow}
      - expect: pump_stopped
      - do: recover

  one-more-would-cavitate:
    about: A further pump is refused on the NPSH predicted at the new flow, and the station says so.
    needs: [several_duty, suction_pressure, shared_suction]
    steps:
      - {do: start, value: 1}
      - expect: delivering
      - do: settle
      - do: weaken_suction
      - do: start
      - {expect: says, reason: npsh_predicted}
      - {keep: one_pump, for: 3 min}

  suction-shut:
    about: A sudden, total loss of suction trips at once.
    exempt: [suction]
    steps:
      - do: start
      - expect: full_duty
      - do: shut_suction
      - {expect: tripped, within: 5 s}
      - {expect: first_cause, reason: [suction_lost, no_pressure], within: 1 s}
      - do: recover

  no-prime-at-start:
    about: Lost prime, a shut suction valve or a broken coupling. No pressure is proved, so the pump stops and the standby is tried.
    needs: [standby]
    exempt: [suction]
    steps:
      - {do: lose_prime, pump: 1}
      - {expect: fault, reason: no_pressure}
      - {expect: other_delivering, pump: 1}
      - {keep: pump_stopped, pump: 1, for: 1 min}

  prime-lost-running:
    about: A running pump loses its prime or its coupling.
    exempt: [suction]
    steps:
      - do: start
      - expect: full_duty
      - do: lose_prime
      - {expect: fault, reason: no_pressure, within: 15 s}
      - expect: pump_stopped
      - do: recover

  reversed-motor:
    about: A motor that turns the wrong way does not prove its pressure.
    needs: [pump_pressure, valve]
    exempt: [motor]
    steps:
      - {do: reverse_rotation, pump: 1}
      - {expect: fault, reason: no_pressure}
      - {expect: pump_stopped, pump: 1}

  fire-reserve:
    about: The pumps leave the fire reserve in the tank until an operator releases it.
    needs: [fire_reserve]
    suction_level: near_limit
    steps:
      - {do: start, value: 1}
      - expect: delivering
      - do: lose_inflow
      - {expect: first_cause, reason: [npsh_low, suction_level_low, supply_pressure_low]}
      - expect: stopped
      - do: release_fire_reserve
      - {expect: no_fault, reason: suction_level_low}
