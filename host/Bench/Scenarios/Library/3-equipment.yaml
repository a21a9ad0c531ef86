scenarios:
  valve-sticks-shut:
    about: The valve does not open. The pump is not left against it, and the standby is tried.
    needs: [valve]
    exempt: [valve]
    steps:
      - {do: stick_valve, pump: 1}
      - {expect: fault, reason: [valve_stuck, low_flow]}
      - {expect: pump_stopped, pump: 1}
      - do: recover

  valve-sticks:
    about: The valve sticks part-way or open. The pump takes the gentlest stop that is left.
    needs: [valve]
    exempt: [valve]
    at_each_step: [opening, running]
    steps:
      - do: go_to_step
      - do: stick_valve
      - wait: 30 s
      - do: stop
      - {expect: fault, reason: valve_stuck}
      - expect: stopped
      - do: recover

  shut-switch-lies:
    about: A limit switch says "shut" all the time. The motor is not stopped on its word.
    needs: [valve_position]
    steps:
      - {do: lie_shut_switch, pump: 1, value: 1}
      - {expect: pump_delivering, pump: 1}
      - {expect: fault, reason: valve_switch_wrong}
      - do: stop
      - expect: stopped

  switches-never-make:
    about: The limit switches never close. The position transmitter outvotes them.
    needs: [valve_position]
    steps:
      - {do: lie_shut_switch, pump: 1, value: 0}
      - {do: lie_open_switch, pump: 1, value: 0}
      - {do: start, pump: 1}
      - {expect: pump_delivering, pump: 1}
      - do: stop
      - expect: stopped
      - {expect: fault, reason: valve_switch_wrong}

  check-valve-fails:
    about: A pump trips on a failed check valve. The reverse flow is seen, its valve is shut, and it does not start during back-spin.
    needs: [valve, pump_pressure, lift]
    exempt: [valve, motor]
    steps:
      - do: start
      - expect: full_duty
      - do: fail_check_valve
      - do: trip_overload
      - {expect: fault, reason: reverse_flow}
      - expect: pump_stopped
      - do: recover

  check-valve-fails-unvalved:
    about: With no valve to shut, reverse flow is at least seen, and the pump is not started into it.
    needs: [no_throttling, flow, lift]
    exempt: [valve]
    steps:
      - {do: start, value: 1}
      - expect: delivering
      - do: fail_check_valve
      - do: stop
      - {expect: fault, reason: reverse_flow}
      - expect: stopped
      - do: press_reset
      - do: start
      - {keep: pump_stopped, for: 5 min}

  motor-overload:
    about: The overload relay opens. The standby takes over, and the fault waits for a reset.
    needs: [standby]
    exempt: [motor]
    steps:
      - do: start
      - expect: full_duty
      - do: trip_overload
      - {expect: first_cause, reason: motor_overload, within: 2 s}
      - expect: pump_stopped
      - expect: full_duty
      - do: reset
      - {expect: answer, reason: fault_still_present, within: 1 s}
      - do: mend
      - {keep: fault, reason: motor_overload, for: 1 min}
      - do: reset
      - {expect: no_fault, reason: motor_overload, within: 2 s}

  starter-fails:
    about: A starter does not close.
    exempt: [motor]
    steps:
      - {do: fail_starter, pump: 1}
      - {expect: first_cause, reason: motor_failed}
      - do: recover

  starter-drops-out:
    about: A running pump's starter drops out for a moment. It does not close again by itself, and nothing waits for a reset.
    needs: [motor_current]
    exempt: [motor]
    steps:
      - do: start
      - expect: full_duty
      - do: fail_starter
      - wait: 0.8 s
      - do: mend
      - {expect: fault, reason: starter_dropped, within: 2 s}
      - expect: full_duty

  motor-binds:
    about: A motor draws far too much current, and is stopped in order.
    needs: [motor_current]
    steps:
      - do: start
      - expect: full_duty
      - do: bind_motor
      - {expect: fault, reason: overcurrent}
      - expect: pump_stopped

  contactor-welds:
    about: A motor will not stop. The others stop in order, then the line contactor opens, and only the panel resets it.
    exempt: [motor]
    steps:
      - do: start
      - expect: full_duty
      - do: weld_contactor
      - do: select_off
      - {expect: fault, reason: contactor_welded}
      - expect: line_open
      - {expect: motors_off, within: 1 s}
      - do: mend
      - do: reset
      - {expect: answer, reason: reset_on_site_only, within: 1 s}
      - do: recover

  motor-runs-uncommanded:
    about: The standby starts by itself against its shut valve while the duty pumps run.
    needs: [standby]
    exempt: [motor]
    steps:
      - {do: select_off, pump: 1}
      - do: start
      - expect: full_duty
      - {do: run_uncommanded, pump: 1}
      - {expect: fault, reason: contactor_welded, within: 10 s}
      - expect: line_open
      - {expect: motors_off, within: 1 s}
      - do: recover

  emergency-stop:
    about: Motors go off at once, through the line contactor too. It needs a reset on site.
    exempt: [emergency_stop]
    at_each_step: [opening, running]
    steps:
      - do: go_to_step
      - do: press_emergency_stop
      - {expect: line_open, within: 0.5 s}
      - {expect: first_cause, reason: emergency_stop, within: 1 s}
      - wait: 20 s
      - do: release_emergency_stop
      - do: reset
      - do: start
      - {keep: motors_off, for: 15 min}
      - do: recover

  pump-wears-out:
    about: A pump can no longer lift its water. It is stopped within its time below minimum flow.
    needs: [flow]
    exempt: [motor]
    steps:
      - {do: start, value: 1}
      - expect: delivering
      - do: wear_pump
      - {expect: fault, reason: [low_flow, no_pressure]}
      - expect: pump_stopped
