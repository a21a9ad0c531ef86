# A rig for a station of up to three pumps. hardware/rig.md has its wiring and parts.
# Each block is consecutive addresses, counted from 0; take them from your modules' manuals.
# For a Modbus TCP module, write "tcp: HOST:PORT" in place of "serial".
format: 1
max_latency: 100 ms

modules:
  station-loops:
    serial: /dev/ttyUSB0
    unit: 1
    currents:
      first: 0
      per_ma: 1000
      signals: [suction_level, suction_pressure, main_pressure, flow, far_level, vessel_level]
  pump-loops:
    serial: /dev/ttyUSB0
    unit: 2
    currents:
      first: 0
      per_ma: 1000
      signals: [p1_pump_pressure, p1_motor_current, p1_valve_position, p2_pump_pressure, p2_motor_current, p2_valve_position,
                p3_pump_pressure, p3_motor_current, p3_valve_position]
  contacts:
    serial: /dev/ttyUSB0
    unit: 3
    contacts:
      first: 0
      signals: [controller_power, emergency_stop_healthy, power_healthy, reset_button, remote, commissioning_key,
                suction_above_float, far_below_high_float, far_below_low_float, downstream_ready, inlet_open, inlet_shut,
                p1_hand, p1_auto, p1_running, p1_overload_healthy, p1_valve_open, p1_valve_shut,
                p2_hand, p2_auto, p2_running, p2_overload_healthy, p2_valve_open, p2_valve_shut,
                p3_hand, p3_auto, p3_running, p3_overload_healthy, p3_valve_open, p3_valve_shut]
  relays:
    serial: /dev/ttyUSB0
    unit: 4
    relays:
      first: 0
      signals: [line_contactor, healthy, compressor, accepting, inlet_open, inlet_close,
                p1_run, p1_valve_open, p1_valve_close, p2_run, p2_valve_open, p2_valve_close, p3_run, p3_valve_open, p3_valve_close]
  timers:
    serial: /dev/ttyUSB0
    unit: 5
    pulse_timers:
      first: 0
      registers: 2
      signals: [p1_valve_open, p1_valve_close, p2_valve_open, p2_valve_close, p3_valve_open, p3_valve_close, inlet_open, inlet_close]
  speeds:
    serial: /dev/ttyUSB0
    unit: 6
    speeds: {first: 0, full_speed: 10000, signals: [p1_speed, p2_speed, p3_speed]}
  pulses:
    serial: /dev/ttyUSB0
    unit: 7
    flow_pulses: {first: 0, per_hz: 100}
