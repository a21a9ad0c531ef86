# Random runs that the firmware has failed, kept as stories since a seed's story changes with the bench.
scenarios:
  three-drives-22:
    exempt: &all [power, reset, watchdog, emergency_stop, burst, motor, suction, valve]
    suction_level: easy
    far_level: easy
    steps: [{wait: 3.3 s}, {do: reset}, {wait: 28.9 s}, {do: select_auto, pump: 3}, {wait: 14 s},
      {do: stall_scan, for: 1 s}, {wait: 29.5 s}, {do: stop}, {wait: 27 s}, {do: auto}, {wait: 22.7 s},
      {do: stop_downstream}, {wait: 32.2 s}, {do: press_reset}, {wait: 15.6 s}, {do: mend}, {wait: 9.5 s}, {do: stop},
      {wait: 24.6 s}, {do: lose_inflow}, {wait: 34.6 s}, {do: stop_outflow}, {wait: 67.7 s},
      {do: stall_scan, for: 2 s}, {wait: 73.2 s}, {do: reset_controller}, {wait: 12.5 s}, {do: fail_starter, pump: 2},
      {wait: 46.2 s}, {do: start, pump: 2}, {wait: 18 s}, {do: tear_flash_write, value: 1}, {wait: 34.8 s},
      {do: select_off, pump: 4}, {wait: 58.8 s}, {do: auto, pump: 3}, {wait: 0.6 s}, {do: select_local},
      {wait: 20.5 s}, {do: stop, pump: 4}, {wait: 35.1 s}, {do: burst}, {wait: 60.1 s}, {do: burst}, {wait: 6 s},
      {do: fail_sensor, sensor: suction_pressure, fault: noisy}, {wait: 19.1 s}, {do: auto}, {wait: 23.4 s},
      {do: select_off, pump: 3}, {wait: 24.9 s}, {do: stall_scan, for: 1 s}, {wait: 1.5 s}, {do: select_hand, pump: 3},
      {wait: 6.6 s}, {do: auto}, {wait: 41.9 s}, {do: press_reset}, {wait: 26.5 s}, {do: reset}, {wait: 5.8 s},
      {do: draw_far_tank}, {wait: 18.6 s}, {do: reset_controller}, {wait: 5.9 s}, {do: trip_overload, pump: 3},
      {wait: 6.3 s}, {do: start, value: 2}, {wait: 6.8 s}, {do: stall_scan, for: 30 s}, {wait: 2.6 s},
      {do: trip_overload, pump: 2}, {wait: 13 s}, {do: start, value: 1}, {wait: 23.7 s}, {do: mend}, {wait: 13.2 s},
      {do: select_auto, pump: 4}, {wait: 23 s}, {do: start, pump: 2}, {wait: 13.7 s}, {do: draw_far_tank},
      {wait: 8.1 s}, {do: break_pilot_wire}, {wait: 22.5 s}, {do: trip_overload, pump: 4}, {wait: 63.1 s}, {do: stop},
      {wait: 14.1 s}, {do: auto}, {wait: 22.9 s}, {do: reset_controller}, {wait: 6.5 s}, {do: select_off, pump: 4},
      {wait: 7.4 s}, {do: step_clock, value: -1, for: 389981 s}, {wait: 31.2 s}, {do: start, value: 3}, {wait: 0.5 s},
      {do: select_off, pump: 1}, {wait: 14.9 s}, {do: mend}, {wait: 1.8 s}, {do: select_remote}, {wait: 26 s},
      {do: trip_overload, pump: 1}, {wait: 12.4 s}, {do: auto}, {wait: 0.3 s}, {do: stall_scan, for: 0.3 s},
      {wait: 3.6 s}, {do: fail_starter, pump: 3}, {wait: 1.9 s}, {do: select_remote}, {wait: 10.9 s}, {do: auto},
      {do: recover}]
  three-drives-1068:
    exempt: *all
    suction_level: easy
    far_level: easy
    steps: [{do: start}, {expect: delivering}, {wait: 14.6 s}, {do: select_hand, pump: 4}, {wait: 5.6 s},
      {do: stop, pump: 1}, {wait: 35.6 s}, {do: start, value: 0}, {wait: 17.9 s}, {do: stop_downstream},
      {wait: 13.5 s}, {do: stop, pump: 2}, {wait: 11.3 s}, {do: blackout, for: 46 s}, {wait: 29.1 s},
      {do: lose_inflow}, {wait: 24.7 s}, {do: auto}, {wait: 11.4 s}, {do: stop, pump: 1}, {wait: 23.8 s}, {do: auto},
      {wait: 1.5 s}, {do: stop_outflow}, {wait: 33.2 s},
      {do: fail_sensor, sensor: suction_pressure, fault: converter_gone}, {wait: 25.5 s}, {do: start, value: 1},
      {wait: 14.2 s}, {do: start, pump: 3}, {wait: 17.6 s}, {do: trip_overload, pump: 1}, {wait: 7 s}, {wait: 28 s},
      {do: burst}, {wait: 25.2 s}, {do: select_hand, pump: 4}, {wait: 25.8 s}, {do: lose_inflow}, {wait: 1.7 s},
      {do: press_reset}, {wait: 26.5 s}, {do: reset}, {wait: 33.7 s}, {do: stall_scan, for: 0.3 s}, {wait: 47.3 s},
      {do: stop}, {wait: 2.5 s}, {do: mend}, {wait: 4.4 s}, {do: restart_broker}, {wait: 4.2 s}, {do: auto},
      {wait: 30.4 s}, {do: stop}, {wait: 16.7 s}, {do: start, value: 1}, {wait: 5.5 s}, {do: stop, pump: 2},
      {wait: 33.3 s}, {do: auto}, {wait: 20.7 s}, {do: start, pump: 3}, {wait: 47.9 s}, {do: mend}, {wait: 6.5 s},
      {do: reset}, {wait: 41.2 s}, {do: draw_far_tank}, {wait: 15.2 s}, {do: start, value: 1}, {wait: 14.9 s},
      {do: clog_strainer}, {wait: 2 s}, {do: select_off, pump: 2}, {wait: 76.5 s}, {do: lose_broker}, {wait: 3.3 s},
      {do: auto}, {wait: 23.9 s}, {do: mend}, {wait: 5 s}, {do: auto, pump: 4}, {wait: 31 s},
      {do: select_hand, pump: 3}, {wait: 13.7 s}, {do: stop_outflow}, {wait: 0.5 s}, {do: stop, pump: 1},
      {wait: 28.7 s}, {do: fail_sensor, sensor: main_pressure, fault: shorted}, {wait: 49.7 s}, {do: lose_broker},
      {wait: 41.5 s}, {do: start, value: 1}, {wait: 47.3 s}, {do: press_reset}, {wait: 70.2 s},
      {do: bind_motor, pump: 3}, {wait: 6.1 s}, {do: press_emergency_stop}, {wait: 6 s}, {do: release_emergency_stop},
      {wait: 20 s}, {do: auto, pump: 2}, {wait: 11.7 s}, {do: press_emergency_stop}, {wait: 27 s},
      {do: release_emergency_stop}, {wait: 50.8 s}, {do: trip_overload, pump: 3}, {do: recover}]
  three-drives-1109:
    exempt: *all
    suction_level: easy
    far_level: near_limit
    steps: [{wait: 58.4 s}, {do: reset}, {wait: 32.4 s}, {do: stop_outflow}, {wait: 8 s}, {do: reset}, {wait: 5.9 s},
      {do: stall_scan, for: 10 s}, {wait: 25.9 s}, {do: stop}, {wait: 9.9 s}, {do: draw_far_tank}, {wait: 40.5 s},
      {do: auto, pump: 3}, {wait: 31.5 s}, {do: shut_suction}, {wait: 3.7 s}, {do: reset}, {wait: 34.7 s},
      {do: stall_scan, for: 1 s}, {wait: 20.7 s}, {do: draw_far_tank}, {wait: 5.9 s}, {do: blackout, for: 15 s},
      {wait: 3.8 s}, {do: stop_outflow}, {wait: 1.9 s}, {do: press_reset}, {wait: 61.9 s},
      {do: stall_scan, for: 0.6 s}, {wait: 16.1 s}, {do: select_off, pump: 4}, {wait: 7.6 s}, {do: start, pump: 4},
      {wait: 20.9 s}, {do: stop_downstream}, {wait: 17.6 s}, {do: mend}, {wait: 1.3 s}, {do: burst}, {wait: 25 s},
      {do: start, pump: 1}, {wait: 8.8 s}, {do: trip_overload, pump: 4}, {wait: 3.6 s}, {do: clog_strainer},
      {wait: 6.7 s}, {do: start, pump: 4}, {wait: 15.9 s}, {do: reset_controller}, {wait: 3.4 s},
      {do: stall_scan, for: 10 s}, {wait: 19.7 s}, {do: clog_strainer}, {wait: 30.1 s}, {do: auto}, {wait: 29.8 s},
      {do: reset_controller}, {wait: 54.2 s}, {do: select_auto, pump: 3}, {wait: 88.9 s}, {do: reset_controller},
      {wait: 6.7 s}, {do: auto}, {wait: 6 s}, {do: stall_scan, for: 2 s}, {wait: 9.4 s}, {do: reset}, {wait: 0.2 s},
      {do: fail_sensor, sensor: suction_level, fault: shorted}, {wait: 26.8 s}, {do: select_off, pump: 3},
      {wait: 30.7 s}, {do: start, value: 1}, {wait: 22.1 s}, {do: step_clock, value: -1, for: 165082 s},
      {wait: 20.9 s}, {do: select_hand, pump: 3}, {wait: 56.4 s}, {do: start, pump: 4}, {wait: 5.1 s},
      {do: shut_suction}, {wait: 12.5 s}, {do: fail_starter, pump: 4}, {wait: 9.2 s}, {do: start, pump: 4},
      {wait: 33.6 s}, {do: lose_broker}, {wait: 4.7 s}, {do: reset_controller}, {wait: 0.6 s}, {do: start, value: 1},
      {wait: 42.3 s}, {do: lose_broker}, {wait: 11.8 s}, {do: stop, pump: 4}, {wait: 31.8 s}, {do: break_pilot_wire},
      {wait: 30.8 s}, {do: restart_broker}, {wait: 16.1 s}, {wait: 29.3 s}, {do: mend}, {wait: 8 s}, {do: mend},
      {wait: 35.8 s}, {do: fail_sensor, sensor: far_level, fault: open}, {wait: 3.9 s}, {do: start, value: 1},
      {wait: 5.9 s}, {do: select_remote}, {wait: 5.5 s}, {do: reset}, {wait: 0.9 s}, {do: fail_check_valve, pump: 3},
      {wait: 38.3 s}, {do: lose_broker}, {do: recover}]
  three-drives-1009:
    exempt: *all
    suction_level: easy
    far_level: easy
    steps: [{do: start}, {expect: full_duty}, {wait: 51.1 s}, {do: lose_inflow}, {wait: 20.6 s}, {do: stop_outflow},
      {wait: 4.8 s}, {do: reset}, {wait: 3.9 s}, {do: start, pump: 3}, {wait: 43.1 s}, {do: select_hand, pump: 3},
      {wait: 17.8 s}, {do: select_local}, {wait: 5.7 s}, {do: fail_sensor, sensor: suction_pressure, fault: open},
      {wait: 6.8 s}, {do: fail_check_valve, pump: 2}, {wait: 0.4 s}, {do: stop, pump: 4}, {wait: 10.8 s},
      {do: select_auto, pump: 4}, {wait: 19.5 s}, {do: reset}, {wait: 20.3 s}, {do: select_auto, pump: 4},
      {wait: 5.2 s}, {do: select_auto, pump: 2}, {wait: 8.2 s}, {do: reset}, {wait: 10.2 s}, {do: stop, pump: 3},
      {wait: 85.4 s}, {do: select_off, pump: 4}, {wait: 95.1 s}, {do: select_off, pump: 1}, {wait: 37.1 s},
      {do: burst}, {wait: 5.3 s}, {wait: 22 s}, {do: start, value: 0}, {wait: 14.1 s}, {do: stop}, {wait: 85.3 s},
      {do: shut_outlet}, {wait: 32.3 s}, {do: select_auto, pump: 1}, {wait: 34.5 s}, {do: bind_motor, pump: 1},
      {wait: 0.9 s}, {do: stop_outflow}, {wait: 13.3 s}, {do: press_reset}, {wait: 9.7 s}, {wait: 11.8 s}, {do: stop},
      {wait: 20 s}, {do: start, pump: 2}, {wait: 47.6 s}, {do: auto, pump: 3}, {wait: 0.8 s}, {do: auto},
      {wait: 10.7 s}, {do: stop}, {wait: 0.5 s}, {do: draw_far_tank}, {wait: 13.9 s}, {do: reset}, {wait: 5.4 s},
      {do: mend}, {wait: 24.6 s}, {do: shut_suction}, {wait: 8.1 s}, {do: select_auto, pump: 3}, {wait: 4.2 s},
      {do: stop_outflow}, {wait: 1.6 s}, {do: stop, pump: 2}, {wait: 21.4 s}, {do: reset}, {wait: 5.9 s},
      {do: trip_overload, pump: 4}, {wait: 27.1 s}, {do: start, pump: 4}, {wait: 12.1 s}, {do: trip_overload, pump: 4},
      {wait: 15.5 s}, {do: select_auto, pump: 4}, {wait: 1.7 s}, {do: fail_sensor, sensor: far_level, fault: frozen},
      {wait: 5.1 s}, {do: stop_outflow}, {wait: 9.1 s}, {do: trip_overload, pump: 1}, {wait: 17.3 s},
      {do: start, value: 3}, {wait: 15.3 s}, {do: stall_scan, for: 10 s}, {wait: 8.9 s}, {do: lose_prime, pump: 2},
      {wait: 48.1 s}, {do: start, value: 0}, {wait: 17.2 s}, {do: reset_controller}, {wait: 28.9 s}, {wait: 24 s},
      {do: weld_contactor, pump: 3}, {wait: 41.5 s}, {do: draw_far_tank}, {wait: 1.8 s}, {do: select_remote},
      {wait: 13.5 s}, {do: reset}, {wait: 17.9 s}, {do: clog_strainer}, {wait: 11.9 s}, {do: lose_inflow},
      {wait: 14.1 s}, {do: start, value: 2}, {wait: 6.2 s}, {do: cut_power}, {wait: 5 s}, {do: restore_power},
      {wait: 22.9 s}, {do: recover}]
  three-drives-1273:
    exempt: *all
    suction_level: easy
    far_level: easy
    steps: [{do: start}, {expect: delivering}, {wait: 19.1 s}, {do: weld_contactor, pump: 1}, {wait: 5.5 s},
      {do: select_auto, pump: 3}, {wait: 23 s}, {do: lose_inflow}, {wait: 2.9 s}, {do: shut_outlet}, {wait: 15.5 s},
      {do: fail_check_valve, pump: 1}, {wait: 83.3 s}, {do: select_auto, pump: 2}, {wait: 35.8 s}, {do: stop},
      {wait: 13.6 s}, {do: lose_prime, pump: 1}, {wait: 44 s}, {do: fail_starter, pump: 2}, {wait: 91.5 s},
      {do: select_hand, pump: 2}, {wait: 5 s}, {do: stop_downstream}, {wait: 43 s}, {do: select_auto, pump: 2},
      {wait: 91.5 s}, {do: draw_far_tank}, {wait: 13.8 s}, {do: draw_far_tank}, {wait: 57.5 s}, {do: draw_far_tank},
      {wait: 47.1 s}, {do: select_hand, pump: 1}, {wait: 56.2 s}, {do: stop}, {wait: 27.5 s},
      {do: select_off, pump: 3}, {wait: 97.9 s}, {wait: 166.6 s},
      {do: fail_sensor, sensor: far_level, fault: converter_gone}, {wait: 27.7 s}, {do: draw_far_tank}, {wait: 70.2 s},
      {do: stop}, {wait: 37.7 s}, {do: press_reset}, {wait: 79.5 s}, {do: reset_controller}, {wait: 44.6 s},
      {do: reset}, {do: recover}]
  generated-19-86058:
    exempt: *all
    suction_level: near_limit
    far_level: near_limit
    steps: [{do: start}, {expect: full_duty}, {wait: 0.7 s}, {do: stop}, {wait: 31.3 s}, {do: reset}, {wait: 7.1 s},
      {do: stall_scan, for: 0.3 s}, {wait: 45.6 s}, {do: press_reset}, {wait: 0.8 s}, {do: auto}, {wait: 17.8 s},
      {do: bind_motor, pump: 3}, {wait: 43.4 s}, {do: lose_inflow}, {wait: 6 s}, {do: mend}, {wait: 56.3 s},
      {do: fail_check_valve, pump: 3}, {wait: 50.5 s}, {do: lie_open_switch, pump: 3, value: 0}, {wait: 20.1 s},
      {do: select_local}, {wait: 2.2 s}, {do: stick_valve, pump: 3}, {wait: 17 s}, {do: stall_scan, for: 2 s},
      {wait: 40.8 s}, {do: lose_prime, pump: 2}, {wait: 9.4 s}, {do: stop}, {wait: 33.8 s},
      {do: lie_shut_switch, pump: 1, value: 0}, {wait: 14.3 s}, {do: restart_broker}, {wait: 6.1 s}, {do: burst},
      {wait: 11.6 s}, {do: select_auto, pump: 1}, {wait: 32.1 s}, {do: select_auto, pump: 3}, {wait: 26.6 s},
      {do: trip_overload, pump: 2}, {wait: 1.9 s}, {do: start, value: 1}, {wait: 115.2 s}, {do: mend}, {wait: 14.7 s},
      {do: reset}, {wait: 7.5 s}, {do: lose_prime, pump: 2}, {wait: 75.3 s}, {do: auto}, {wait: 1.8 s},
      {do: stick_valve, pump: 2}, {wait: 11.9 s}, {do: clog_strainer}, {wait: 1.3 s}, {wait: 15.8 s}, {do: reset},
      {wait: 71.9 s}, {do: stop}, {wait: 43.5 s}, {wait: 5.3 s}, {do: select_off, pump: 3}, {wait: 4.9 s}, {do: stop},
      {wait: 86.8 s}, {do: mend}, {wait: 20.4 s}, {do: stall_scan, for: 2 s}, {wait: 7.6 s}, {do: clog_strainer},
      {wait: 19.1 s}, {do: select_hand, pump: 1}, {wait: 5.9 s},
      {do: fail_sensor, sensor: suction_level, fault: converter_gone}, {wait: 2.4 s}, {do: press_reset},
      {wait: 22.5 s}, {do: stop, pump: 1}, {wait: 43.6 s}, {do: select_auto, pump: 2}, {wait: 6.9 s},
      {do: select_off, pump: 2}, {wait: 4.7 s}, {do: select_auto, pump: 1}, {wait: 48.6 s}, {do: mend}, {wait: 31.6 s},
      {do: blackout, for: 55 s}, {wait: 55.4 s}, {do: stick_valve, pump: 3}, {do: recover}]
  generated-17-75364:
    exempt: *all
    suction_level: easy
    far_level: near_limit
    steps: [{do: start}, {expect: delivering}, {wait: 12.8 s}, {do: burst}, {wait: 9.8 s}, {do: stop_outflow},
      {wait: 5.3 s}, {do: fail_sensor, pump: 3, sensor: pump_pressure, fault: noisy}, {wait: 32.6 s},
      {do: step_clock, value: -1, for: 188860 s}, {wait: 43.4 s}, {do: stop, pump: 3}, {wait: 34.6 s},
      {do: start, value: 2}, {wait: 10.7 s}, {do: stop}, {wait: 17.1 s}, {wait: 9.7 s}, {do: stop_outflow},
      {wait: 30.2 s}, {do: stop, pump: 3}, {wait: 7.5 s}, {do: burst}, {wait: 9.8 s}, {do: stop}, {wait: 26.5 s},
      {do: select_off, pump: 1}, {wait: 54.2 s}, {do: select_off, pump: 1}, {wait: 37.7 s}, {do: stop_outflow},
      {wait: 1.2 s}, {do: lie_shut_switch, pump: 2, value: 0}, {wait: 2.7 s}, {do: stall_scan, for: 0.3 s},
      {wait: 1.9 s}, {do: start, value: 2}, {wait: 2.4 s}, {do: stop_outflow}, {wait: 4.3 s}, {wait: 7.5 s},
      {do: clog_strainer}, {wait: 1.8 s}, {do: select_remote}, {wait: 9 s}, {do: auto}, {wait: 12.5 s},
      {do: select_hand, pump: 1}, {wait: 4.8 s}, {do: start, pump: 2}, {wait: 14.5 s}, {do: mend}, {wait: 4 s},
      {do: start, value: 0}, {wait: 32.8 s}, {do: stop_outflow}, {wait: 6.9 s}, {do: cut_power}, {wait: 60 s},
      {do: restore_power}, {wait: 2.7 s}, {do: fail_sensor, sensor: main_pressure, fault: converter_gone},
      {wait: 2.7 s}, {wait: 78.6 s}, {do: lie_open_switch, pump: 2, value: 0}, {wait: 7.5 s}, {do: select_remote},
      {wait: 7.8 s}, {do: stop}, {wait: 3.8 s}, {do: auto, pump: 3}, {wait: 25.9 s}, {do: start, value: 0},
      {wait: 19.6 s}, {wait: 15.2 s}, {do: lose_broker}, {wait: 30 s}, {do: stop}, {wait: 44.3 s}, {do: draw_far_tank},
      {wait: 30.3 s}, {do: lose_inflow}, {wait: 10.1 s}, {do: stop}, {wait: 5.2 s}, {do: start, pump: 3}, {wait: 45 s},
      {do: stop}, {wait: 42.5 s}, {do: press_reset}, {wait: 22.6 s}, {do: auto}, {wait: 14.7 s},
      {do: select_off, pump: 1}, {wait: 2.6 s}, {do: start, pump: 1}, {wait: 5 s}, {do: press_reset}, {wait: 2.8 s},
      {do: stop_downstream}, {wait: 1.4 s}, {do: step_clock, value: -1, for: 98346 s}, {wait: 5.9 s}, {do: mend},
      {wait: 93.4 s}, {do: press_reset}, {wait: 25.4 s}, {do: stop, pump: 2}, {wait: 60.2 s}, {do: start, value: 2},
      {wait: 2.4 s}, {do: stop}, {wait: 3.6 s}, {do: burst}, {wait: 3.3 s}, {do: start, pump: 3}, {wait: 7.1 s},
      {do: start, value: 0}, {wait: 21.1 s}, {do: reset_controller}, {wait: 24.4 s}, {do: select_auto, pump: 2},
      {wait: 14.9 s}, {do: stop, pump: 1}, {wait: 9.7 s}, {do: stop}, {wait: 6 s}, {do: mend}, {wait: 1.7 s},
      {do: start, value: 1}, {wait: 0.2 s}, {do: stick_valve, pump: 2}, {wait: 13.2 s}, {do: stop_outflow},
      {wait: 3.4 s}, {do: draw_far_tank}, {wait: 25.9 s}, {do: select_auto, pump: 2}, {wait: 9.7 s}, {do: cut_power},
      {wait: 0.2 s}, {do: restore_power}, {do: recover}]
  generated-10-200070:
    exempt: *all
    suction_level: easy
    far_level: easy
    steps: [{do: start}, {expect: delivering}, {wait: 1.9 s}, {do: bind_motor, pump: 2}, {wait: 11.7 s}, {do: burst},
      {wait: 0.2 s}, {do: fail_check_valve, pump: 4}, {wait: 52.2 s}, {do: start, value: 0}, {wait: 9.1 s},
      {do: draw_far_tank}, {wait: 3.4 s}, {do: stop}, {wait: 17.3 s}, {do: reset}, {wait: 33.3 s},
      {do: select_hand, pump: 4}, {wait: 25 s}, {do: press_reset}, {wait: 14.3 s}, {do: break_pilot_wire},
      {wait: 11 s}, {do: lose_broker}, {wait: 10.9 s}, {do: mend}, {wait: 3.2 s}, {do: break_pilot_wire},
      {wait: 9.7 s}, {do: stop_outflow}, {wait: 64.3 s}, {do: press_emergency_stop}, {wait: 23 s},
      {do: release_emergency_stop}, {wait: 2.2 s}, {do: stop, pump: 4}, {wait: 16 s}, {do: mend}, {wait: 38.3 s},
      {do: draw_far_tank}, {wait: 26.4 s}, {do: select_hand, pump: 4}, {wait: 63.7 s}, {do: auto}, {wait: 33.5 s},
      {do: stop}, {wait: 3 s}, {do: select_auto, pump: 4}, {wait: 6.3 s}, {do: press_reset}, {wait: 18.5 s},
      {do: lose_inflow}, {wait: 33.4 s}, {do: fail_sensor, pump: 1, sensor: pump_pressure, fault: open},
      {wait: 11.2 s}, {do: burst}, {wait: 32.8 s}, {do: start, value: 1}, {wait: 21.6 s}, {do: mend}, {wait: 33 s},
      {do: stop_outflow}, {wait: 13.4 s}, {do: press_reset}, {wait: 8.9 s}, {do: stall_scan, for: 0.3 s},
      {wait: 36.3 s}, {do: stop_outflow}, {wait: 56.1 s}, {do: shut_suction}, {wait: 6.2 s}, {do: mend},
      {wait: 11.8 s}, {do: stop}, {wait: 0.1 s}, {do: bind_motor, pump: 2}, {wait: 13.6 s}, {do: select_hand, pump: 1},
      {wait: 23 s}, {do: cut_power}, {wait: 5 s}, {do: restore_power}, {wait: 13.5 s},
      {do: tear_flash_write, value: 2}, {wait: 38.1 s}, {do: start, value: 2}, {wait: 2 s}, {do: blackout, for: 51 s},
      {wait: 1 s}, {do: stop}, {wait: 19.3 s}, {do: select_auto, pump: 2}, {wait: 8.6 s}, {do: select_hand, pump: 1},
      {wait: 6 s}, {do: mend}, {wait: 20.7 s}, {do: clog_strainer}, {wait: 16.6 s}, {do: stop}, {wait: 6.7 s},
      {do: select_auto, pump: 3}, {wait: 59.6 s}, {do: bind_motor, pump: 2}, {wait: 20.4 s}, {do: mend}, {wait: 2.4 s},
      {do: clog_strainer}, {wait: 23.9 s}, {do: stall_scan, for: 10 s}, {wait: 12.5 s}, {do: stop}, {wait: 16.1 s},
      {do: step_clock, value: -1, for: 8958 s}, {wait: 3.2 s}, {do: cut_power}, {wait: 60 s}, {do: restore_power},
      {wait: 7.6 s}, {do: select_hand, pump: 2}, {wait: 14 s}, {do: stall_scan, for: 10 s}, {wait: 15.4 s},
      {do: break_pilot_wire}, {wait: 40.4 s}, {do: select_remote}, {wait: 5.2 s}, {do: draw_far_tank}, {wait: 20.2 s},
      {do: start, pump: 2}, {wait: 3.5 s}, {do: mend}, {wait: 16.9 s}, {do: cut_power}, {wait: 1 s},
      {do: restore_power}, {wait: 5.8 s}, {do: burst}, {wait: 23.6 s}, {do: stop}, {do: recover}]
  generated-11-300292:
    exempt: *all
    suction_level: near_limit
    far_level: easy
    steps: [{do: start}, {expect: delivering}, {wait: 28.9 s}, {do: lose_inflow}, {wait: 6 s}, {do: stop},
      {wait: 23.3 s}, {do: burst}, {wait: 8.1 s}, {do: draw_far_tank}, {wait: 30.1 s}, {do: select_remote},
      {wait: 0.7 s}, {do: auto, pump: 2}, {wait: 2.7 s}, {do: press_reset}, {wait: 13.8 s}, {do: auto, pump: 3},
      {wait: 51 s}, {do: fail_sensor, pump: 2, sensor: motor_current, fault: open}, {wait: 14.7 s},
      {do: tear_flash_write, value: 2}, {wait: 31 s}, {do: stall_scan, for: 0.3 s}, {wait: 1.1 s},
      {do: reset_controller}, {wait: 12.6 s}, {do: lose_broker}, {wait: 27.6 s}, {do: stop, pump: 3}, {wait: 39.7 s},
      {do: auto}, {wait: 7.4 s}, {do: trip_overload, pump: 1}, {wait: 30.8 s}, {do: press_reset}, {wait: 2.4 s},
      {do: stop}, {wait: 77.3 s}, {do: clog_strainer}, {wait: 54.9 s}, {do: draw_far_tank}, {wait: 7 s},
      {do: select_hand, pump: 1}, {wait: 36.4 s}, {do: auto, pump: 2}, {wait: 44.7 s}, {do: start, value: 1},
      {wait: 1.6 s}, {wait: 7.6 s}, {do: stall_scan, for: 2 s}, {wait: 23 s}, {do: start, pump: 1}, {wait: 6 s},
      {do: fail_check_valve, pump: 2}, {wait: 0.3 s}, {do: select_remote}, {wait: 59.2 s}, {do: start, pump: 3},
      {wait: 6.2 s}, {do: step_clock, value: -1, for: 55461 s}, {wait: 5.8 s}, {do: auto}, {wait: 51.6 s},
      {wait: 3.5 s}, {do: auto, pump: 2}, {wait: 20.4 s}, {do: start, value: 0}, {wait: 2.9 s}, {do: lose_air},
      {wait: 2.9 s}, {do: tear_flash_write, value: 0}, {wait: 97.1 s}, {do: shut_suction}, {wait: 17.8 s},
      {do: draw_far_tank}, {wait: 37.8 s}, {do: stop_outflow}, {wait: 32.1 s}, {do: select_remote}, {wait: 8.7 s},
      {do: start, value: 1}, {wait: 39.8 s}, {do: press_reset}, {wait: 4.8 s}, {do: mend}, {wait: 6.4 s},
      {do: start, pump: 3}, {wait: 6.7 s}, {do: mend}, {wait: 5.7 s}, {do: blackout, for: 9 s}, {wait: 13.5 s},
      {do: blackout, for: 3 s}, {wait: 1.7 s}, {do: stop_outflow}, {wait: 13 s},
      {do: fail_sensor, sensor: suction_level, fault: noisy}, {wait: 16 s}, {do: select_auto, pump: 2}, {wait: 12 s},
      {do: press_reset}, {wait: 16.1 s}, {do: weld_contactor, pump: 1}, {wait: 17.3 s}, {do: restart_broker},
      {wait: 1.9 s}, {do: lose_broker}, {wait: 34.5 s}, {wait: 23.3 s}, {do: lose_inflow}, {wait: 12.3 s}, {do: stop},
      {wait: 1.5 s}, {do: press_emergency_stop}, {wait: 12 s}, {do: release_emergency_stop}, {wait: 0.1 s},
      {do: stall_scan, for: 1 s}, {wait: 3.8 s}, {do: cut_power}, {wait: 5 s}, {do: restore_power}, {wait: 32.9 s},
      {do: select_hand, pump: 3}, {do: recover}]
  generated-23-300318:
    exempt: *all
    suction_level: easy
    far_level: easy
    steps: [{do: start}, {expect: full_duty}, {wait: 22.6 s}, {do: select_remote}, {wait: 21.4 s}, {do: mend},
      {wait: 4.3 s}, {do: blackout, for: 53 s}, {wait: 18 s}, {do: bind_motor, pump: 2}, {wait: 15.9 s},
      {do: clog_strainer}, {wait: 52.1 s}, {do: fail_check_valve, pump: 4}, {wait: 19.9 s}, {do: start, value: 0},
      {wait: 18.9 s}, {do: bind_motor, pump: 1}, {wait: 28.2 s}, {do: select_off, pump: 2}, {wait: 4.5 s},
      {do: select_auto, pump: 2}, {wait: 157.9 s}, {do: auto, pump: 2}, {wait: 11.8 s}, {do: shut_outlet},
      {wait: 51.8 s}, {do: select_auto, pump: 3}, {wait: 46.5 s}, {do: burst}, {wait: 18.7 s},
      {do: bind_motor, pump: 2}, {wait: 31.9 s}, {do: auto}, {wait: 52.1 s}, {do: fail_check_valve, pump: 2},
      {wait: 97.6 s}, {do: lose_inflow}, {wait: 2.2 s}, {do: stall_scan, for: 30 s}, {wait: 78.8 s}, {do: reset},
      {wait: 70.6 s}, {do: select_auto, pump: 3}, {wait: 108.3 s}, {do: select_auto, pump: 1}, {wait: 98 s},
      {do: select_remote}, {wait: 43.7 s}, {do: shut_outlet}, {wait: 63.2 s}, {do: press_emergency_stop}, {wait: 22 s},
      {do: release_emergency_stop}, {wait: 61.1 s}, {do: fail_sensor, pump: 1, sensor: motor_current, fault: noisy},
      {do: recover}]
  generated-23-82586:
    exempt: *all
    suction_level: easy
    far_level: easy
    steps: [{do: start}, {expect: delivering}, {wait: 187.6 s}, {do: stall_scan, for: 2 s}, {wait: 17 s},
      {do: bind_motor, pump: 4}, {wait: 37.7 s}, {do: reset}, {wait: 60.8 s}, {do: reset}, {wait: 4 s}, {do: auto},
      {wait: 34.7 s}, {do: select_auto, pump: 3}, {wait: 42.7 s}, {do: start, value: 3}, {wait: 125.5 s},
      {do: start, value: 1}, {wait: 4.8 s}, {do: select_off, pump: 1}, {wait: 23.6 s}, {do: clog_strainer},
      {wait: 49.5 s}, {do: auto}, {wait: 27.1 s}, {do: select_remote}, {wait: 26.5 s}, {do: stop}, {wait: 80.2 s},
      {do: stop_downstream}, {wait: 315.1 s}, {do: mend}, {wait: 163.2 s}, {do: trip_overload, pump: 4}, {do: recover}]
  generated-23-200146:
    exempt: *all
    suction_level: near_limit
    far_level: easy
    steps: [{wait: 32.6 s}, {do: press_reset}, {wait: 65.2 s}, {do: reset_controller}, {wait: 193.5 s}, {do: mend},
      {wait: 48.2 s}, {do: select_hand, pump: 1}, {wait: 73.7 s}, {do: draw_far_tank}, {wait: 66.4 s}, {do: auto},
      {wait: 81.5 s}, {do: select_auto, pump: 3}, {wait: 19.4 s}, {do: stop_outflow}, {wait: 71.1 s},
      {do: draw_far_tank}, {wait: 38.5 s}, {do: lose_inflow}, {wait: 54.4 s}, {do: start, value: 0}, {wait: 30 s},
      {do: auto}, {wait: 27 s}, {do: start, pump: 3}, {wait: 16.4 s}, {do: reset}, {wait: 96.2 s},
      {do: fail_sensor, sensor: flow, fault: frozen}, {wait: 8.7 s}, {wait: 63.6 s}, {do: auto, pump: 1},
      {wait: 4.7 s}, {do: stop}, {wait: 53.6 s}, {do: start, pump: 2}, {wait: 12.5 s}, {do: select_hand, pump: 2},
      {wait: 59 s}, {do: select_auto, pump: 2}, {wait: 83.8 s}, {do: bind_motor, pump: 1}, {do: recover}]
  SR2-pumps-89370:
    exempt: *all
    suction_level: near_limit
    far_level: easy
    steps: [{do: start}, {expect: full_duty}, {wait: 61.2 s}, {do: select_local}, {wait: 75.8 s},
      {do: blackout, for: 55 s}, {wait: 3 s}, {do: fail_sensor, sensor: flow, fault: frozen}, {wait: 8.3 s},
      {do: fail_check_valve, pump: 3}, {wait: 17.9 s}, {wait: 31.5 s}, {do: stop, pump: 1}, {wait: 18.5 s}, {do: stop},
      {wait: 42.8 s}, {do: stall_scan, for: 2 s}, {wait: 13.6 s}, {do: draw_far_tank}, {wait: 86.1 s},
      {do: reset_controller}, {wait: 0.8 s}, {do: auto}, {wait: 16.6 s}, {wait: 13.3 s}, {wait: 12.8 s},
      {do: fail_check_valve, pump: 3}, {wait: 17.6 s}, {do: bind_motor, pump: 2}, {wait: 11.1 s}, {do: auto},
      {wait: 25.5 s}, {do: auto}, {wait: 19 s}, {do: start, value: 0}, {wait: 16.2 s}, {do: draw_far_tank},
      {wait: 8.9 s}, {do: select_auto, pump: 2}, {wait: 33.3 s}, {do: reset_controller}, {wait: 4.8 s},
      {do: stop_outflow}, {wait: 12 s}, {do: mend}, {wait: 14 s}, {do: auto}, {wait: 3.7 s},
      {do: press_emergency_stop}, {wait: 20 s}, {do: release_emergency_stop}, {wait: 29.6 s}, {do: lose_inflow},
      {wait: 5.8 s}, {do: lose_inflow}, {wait: 13.9 s}, {do: shut_outlet}, {wait: 14.5 s}, {do: start, value: 0},
      {wait: 15.6 s}, {do: start, value: 0}, {wait: 22.9 s}, {do: press_reset}, {wait: 29.7 s}, {do: auto},
      {wait: 3.2 s}, {do: stop_outflow}, {wait: 19 s}, {do: blackout, for: 5 s}, {wait: 37.4 s}, {do: burst},
      {wait: 26 s}, {do: start, pump: 1}, {wait: 13.9 s}, {do: press_reset}, {wait: 18.9 s}, {do: break_pilot_wire},
      {wait: 53.9 s}, {do: start, pump: 2}, {wait: 2.7 s}, {do: stop, pump: 3}, {wait: 23.3 s}, {do: stop_downstream},
      {wait: 64 s}, {do: burst}, {wait: 32.9 s}, {do: mend}, {wait: 24.6 s}, {do: stall_scan, for: 1 s}, {wait: 8.1 s},
      {do: lose_inflow}, {wait: 20.6 s}, {do: stall_scan, for: 2 s}, {wait: 12.2 s}, {do: select_auto, pump: 2},
      {wait: 22 s}, {do: start, value: 0}, {wait: 0.4 s}, {do: weld_contactor, pump: 1}, {wait: 18.3 s},
      {do: press_reset}, {wait: 3.2 s}, {do: mend}, {wait: 34.8 s}, {do: select_hand, pump: 3}, {wait: 1.7 s},
      {do: press_reset}, {wait: 5.3 s}, {do: reset_controller}, {wait: 14.4 s}, {do: start, value: 2}, {wait: 5.4 s},
      {do: burst}, {wait: 33.5 s}, {do: select_off, pump: 1}, {do: recover}]
  drives-on-pressure-43439:
    exempt: *all
    suction_level: near_limit
    far_level: easy
    steps: [{do: start}, {expect: full_duty}, {wait: 7.4 s}, {do: press_reset}, {wait: 2.5 s}, {do: stop},
      {wait: 34.3 s}, {do: stop_downstream}, {wait: 36.8 s}, {do: stop}, {wait: 0.7 s}, {do: select_hand, pump: 1},
      {wait: 28.1 s}, {do: reset}, {wait: 2.1 s}, {do: trip_overload, pump: 2}, {wait: 0.7 s},
      {do: stall_scan, for: 0.3 s}, {wait: 8.9 s}, {do: lose_inflow}, {wait: 18.4 s}, {do: start, pump: 2},
      {wait: 68.9 s}, {do: clog_strainer}, {wait: 23.9 s}, {do: auto, pump: 1}, {wait: 5.3 s}, {do: stop_downstream},
      {wait: 15.7 s}, {do: auto}, {wait: 15.9 s}, {do: lose_inflow}, {wait: 26.8 s}, {do: trip_overload, pump: 3},
      {wait: 35.8 s}, {do: tear_flash_write, value: 1}, {wait: 28.4 s}, {do: start, value: 1}, {wait: 70.8 s},
      {do: auto, pump: 2}, {wait: 6.7 s}, {do: start, value: 0}, {wait: 5.8 s}, {do: fail_check_valve, pump: 2},
      {wait: 66.4 s}, {do: stop, pump: 2}, {wait: 19.9 s}, {do: press_reset}, {wait: 14.9 s}, {do: select_remote},
      {wait: 1.8 s}, {do: reset}, {wait: 5.3 s}, {wait: 30.7 s}, {do: lose_broker}, {wait: 0.9 s}, {do: stop},
      {wait: 14.6 s}, {do: stop_downstream}, {wait: 47.4 s}, {do: stop}, {wait: 22.7 s}, {do: press_reset},
      {wait: 16.7 s}, {do: select_hand, pump: 1}, {wait: 10.1 s}, {do: draw_far_tank}, {wait: 5.8 s},
      {do: blackout, for: 22 s}, {wait: 23.9 s}, {do: stop_outflow}, {wait: 3 s}, {do: fail_starter, pump: 3},
      {wait: 78.3 s}, {do: start, value: 2}, {wait: 23.6 s}, {do: select_hand, pump: 3}, {wait: 1.2 s}, {do: reset},
      {wait: 16.6 s}, {do: select_hand, pump: 1}, {wait: 3.7 s}, {do: tear_flash_write, value: 0}, {wait: 37.3 s},
      {do: start, value: 1}, {wait: 5.1 s}, {do: blackout, for: 21 s}, {wait: 17.6 s}, {do: mend}, {wait: 0.5 s},
      {do: weld_contactor, pump: 1}, {wait: 8.5 s}, {do: stop, pump: 1}, {wait: 15.3 s}, {do: auto}, {wait: 28.6 s},
      {do: stop}, {wait: 1 s}, {do: reset}, {wait: 55.7 s}, {do: start, value: 0}, {wait: 81.3 s},
      {do: reset_controller}, {wait: 30.2 s}, {do: lose_inflow}, {wait: 28.7 s}, {do: fail_starter, pump: 1},
      {wait: 15.9 s}, {do: select_remote}, {wait: 6 s}, {do: lose_prime, pump: 1}, {wait: 0.2 s},
      {do: stall_scan, for: 1 s}, {wait: 5.5 s}, {do: auto}, {wait: 11.2 s}, {do: mend}, {do: recover}]
  drives-on-pressure-26719:
    exempt: *all
    suction_level: near_limit
    far_level: easy
    steps: [{do: start}, {expect: full_duty}, {wait: 15.6 s}, {do: select_auto, pump: 1}, {wait: 59.1 s},
      {do: reset_controller}, {wait: 9.6 s}, {do: stall_scan, for: 2 s}, {wait: 11.6 s}, {do: lose_inflow},
      {wait: 83.9 s}, {do: break_pilot_wire}, {wait: 7.7 s}, {do: restart_broker}, {wait: 23 s},
      {do: select_auto, pump: 1}, {wait: 21 s}, {do: clog_strainer}, {wait: 23.9 s}, {do: mend}, {wait: 17.1 s},
      {do: lose_prime, pump: 1}, {wait: 2.8 s}, {do: stall_scan, for: 1 s}, {wait: 21.4 s},
      {do: stall_scan, for: 30 s}, {wait: 2.9 s}, {do: select_hand, pump: 1}, {wait: 5.2 s},
      {do: fail_sensor, sensor: far_level, fault: shorted}, {wait: 1.8 s}, {wait: 34.8 s}, {do: draw_far_tank},
      {wait: 26.6 s}, {do: lose_prime, pump: 2}, {wait: 23.7 s}, {do: restart_broker}, {wait: 0.5 s}, {do: burst},
      {wait: 42.1 s}, {do: reset}, {wait: 25.5 s}, {do: weld_contactor, pump: 3}, {wait: 2.7 s}, {do: press_reset},
      {wait: 19.7 s}, {do: auto}, {wait: 51.6 s}, {do: auto}, {wait: 5.8 s}, {do: shut_outlet}, {wait: 25.3 s},
      {do: press_reset}, {wait: 24.1 s}, {do: press_reset}, {wait: 4.6 s}, {do: select_off, pump: 1}, {wait: 1.5 s},
      {do: lose_prime, pump: 1}, {wait: 67.6 s}, {do: select_off, pump: 1}, {wait: 12.7 s}, {do: select_auto, pump: 2},
      {wait: 34.1 s}, {do: start, pump: 3}, {wait: 9 s}, {do: start, value: 0}, {wait: 9.7 s}, {do: stop},
      {wait: 1.3 s}, {do: select_hand, pump: 1}, {wait: 15.7 s}, {do: weld_contactor, pump: 3}, {wait: 12.6 s},
      {wait: 65.9 s}, {do: reset_controller}, {wait: 4.9 s}, {wait: 63.4 s}, {do: stop_downstream}, {wait: 16.9 s},
      {do: select_hand, pump: 2}, {wait: 47.5 s}, {do: mend}, {wait: 9.5 s}, {do: start, value: 2}, {wait: 5.6 s},
      {do: select_off, pump: 2}, {wait: 33 s}, {do: auto, pump: 2}, {wait: 70.9 s}, {do: stall_scan, for: 0.3 s},
      {wait: 0.8 s}, {do: start, value: 0}, {wait: 9.3 s}, {do: select_auto, pump: 2}, {wait: 32.6 s}, {do: stop},
      {wait: 13.4 s}, {do: draw_far_tank}, {wait: 34.9 s}, {do: mend}, {wait: 9.9 s}, {do: start, pump: 1},
      {wait: 6.5 s}, {do: fail_sensor, pump: 1, sensor: motor_current, fault: noisy}, {wait: 17.2 s},
      {do: select_off, pump: 1}, {do: recover}]
  generated-10-100281:
    exempt: *all
    suction_level: easy
    far_level: near_limit
    steps: [{wait: 81.2 s}, {do: draw_far_tank}, {wait: 13.2 s}, {do: clog_strainer}, {wait: 9.2 s}, {do: press_reset},
      {wait: 39.5 s}, {do: stall_scan, for: 0.6 s}, {wait: 18.8 s}, {do: auto}, {wait: 33.4 s},
      {do: blackout, for: 28 s}, {wait: 8.6 s}, {do: fail_sensor, sensor: far_level, fault: open}, {wait: 19.7 s},
      {do: restart_broker}, {wait: 21.4 s}, {do: draw_far_tank}, {wait: 16.6 s}, {do: select_auto, pump: 3},
      {wait: 1.6 s}, {do: select_auto, pump: 4}, {wait: 99.7 s}, {do: select_hand, pump: 3}, {wait: 11.2 s},
      {do: press_emergency_stop}, {wait: 1 s}, {do: release_emergency_stop}, {wait: 1.9 s}, {do: shut_suction},
      {wait: 1.5 s}, {do: press_reset}, {wait: 34 s}, {do: reset_controller}, {wait: 2.8 s}, {do: select_local},
      {wait: 0.9 s}, {do: lose_prime, pump: 3}, {wait: 16.6 s}, {do: select_auto, pump: 3}, {wait: 3.7 s}, {do: mend},
      {wait: 6.2 s}, {do: fail_sensor, sensor: far_level, fault: noisy}, {wait: 27.5 s}, {do: reset_controller},
      {wait: 29.9 s}, {do: select_local}, {wait: 20.9 s}, {do: reset}, {wait: 10.8 s}, {do: clog_strainer},
      {wait: 20.6 s}, {do: select_hand, pump: 3}, {wait: 1.5 s}, {do: select_auto, pump: 3}, {wait: 6.2 s}, {do: auto},
      {wait: 8.3 s}, {do: stop}, {wait: 9.7 s}, {do: trip_overload, pump: 3}, {wait: 6.2 s},
      {do: select_hand, pump: 2}, {wait: 49.7 s}, {do: auto}, {wait: 13.4 s}, {do: mend}, {wait: 6.8 s},
      {do: press_reset}, {wait: 7 s}, {do: burst}, {wait: 15.9 s}, {do: stop_outflow}, {wait: 7.5 s},
      {do: stop, pump: 2}, {wait: 13.4 s}, {do: break_pilot_wire}, {wait: 2.7 s}, {do: press_reset}, {wait: 15.6 s},
      {do: mend}, {wait: 13.2 s}, {do: auto}, {wait: 39.9 s}, {do: auto, pump: 3}, {wait: 59.5 s},
      {do: fail_starter, pump: 1}, {wait: 19.2 s}, {do: stop, pump: 4}, {wait: 8.6 s}, {do: select_off, pump: 3},
      {wait: 9.4 s}, {do: bind_motor, pump: 4}, {wait: 0.3 s}, {do: tear_flash_write, value: 1}, {wait: 0.5 s},
      {do: stop}, {wait: 19.2 s}, {do: press_emergency_stop}, {wait: 23 s}, {do: release_emergency_stop},
      {wait: 3.9 s}, {do: select_hand, pump: 1}, {wait: 19.3 s}, {do: select_hand, pump: 3}, {wait: 13.7 s},
      {do: fail_starter, pump: 1}, {wait: 1.1 s}, {do: stop_outflow}, {wait: 5.1 s}, {do: shut_suction},
      {wait: 45.4 s}, {do: stop_outflow}, {wait: 49.7 s}, {do: break_pilot_wire}, {wait: 22.2 s}, {do: reset},
      {wait: 5.3 s}, {do: fail_sensor, sensor: far_level, fault: shorted}, {wait: 9.3 s}, {do: auto}, {wait: 17.8 s},
      {do: draw_far_tank}, {wait: 3 s}, {do: reset}, {wait: 10.1 s}, {wait: 9.2 s}, {do: start, value: 3},
      {wait: 20.2 s}, {do: select_off, pump: 1}, {wait: 9.2 s}, {do: start, value: 3}, {wait: 38.5 s}, {wait: 5.1 s},
      {do: select_remote}, {wait: 26.8 s}, {do: select_hand, pump: 3}, {do: recover}]
  generated-10-100352:
    exempt: *all
    suction_level: near_limit
    far_level: easy
    steps: [{wait: 141.7 s}, {do: shut_outlet}, {wait: 51.8 s}, {do: select_auto, pump: 1}, {wait: 168.2 s},
      {do: fail_sensor, sensor: suction_level, fault: noisy}, {wait: 453.6 s}, {do: lose_broker}, {wait: 15.7 s},
      {do: stall_scan, for: 2 s}, {wait: 220.1 s}, {do: auto, pump: 1}, {wait: 112.3 s}, {do: trip_overload, pump: 4},
      {wait: 36.6 s}, {do: select_hand, pump: 4}, {do: recover}]
  generated-11-200271:
    exempt: *all
    suction_level: near_limit
    far_level: easy
    steps: [{do: start}, {expect: delivering}, {wait: 655.2 s},
      {do: fail_sensor, sensor: vessel_level, fault: shorted}, {wait: 279.6 s}, {do: select_off, pump: 1},
      {wait: 23.4 s}, {do: select_remote}, {wait: 135.2 s}, {do: lose_prime, pump: 1}, {wait: 106.6 s}, {do: recover}]
  generated-11-29906:
    exempt: *all
    suction_level: near_limit
    far_level: easy
    steps: [{do: start}, {expect: full_duty}, {wait: 228.9 s}, {do: mend}, {wait: 254 s}, {do: clog_strainer},
      {wait: 108.2 s}, {do: blackout, for: 57 s}, {wait: 19.4 s},
      {do: fail_sensor, sensor: suction_level, fault: frozen}, {wait: 327.6 s}, {do: reset}, {wait: 122.4 s},
      {do: start, pump: 3}, {wait: 139.5 s}, {do: trip_overload, pump: 1}, {do: recover}]
  small-borehole-20052:
    exempt: *all
    suction_level: near_limit
    far_level: easy
    steps: [{do: start}, {expect: delivering}, {wait: 108.9 s}, {do: select_hand, pump: 1}, {wait: 37 s},
      {do: fail_sensor, sensor: main_pressure, fault: frozen}, {wait: 77 s}, {do: stall_scan, for: 30 s},
      {wait: 37.7 s}, {do: select_auto, pump: 1}, {wait: 62.3 s}, {do: stop_downstream}, {wait: 150.1 s},
      {do: weld_contactor, pump: 1}, {wait: 24.8 s}, {do: weld_contactor, pump: 1}, {wait: 183.1 s}, {do: mend},
      {wait: 238 s}, {do: reset}, {wait: 153.2 s}, {do: lose_inflow}, {wait: 73.5 s}, {do: select_off, pump: 1},
      {wait: 54.4 s}, {do: start, value: 0}, {do: recover}]
  small-borehole-20167:
    exempt: *all
    suction_level: easy
    far_level: easy
    steps: [{do: start}, {expect: delivering}, {wait: 1.4 s}, {do: press_reset}, {wait: 48.6 s}, {do: shut_outlet},
      {wait: 3 s}, {do: select_off, pump: 1}, {wait: 27.3 s}, {do: auto, pump: 1}, {wait: 10.9 s}, {do: cut_power},
      {wait: 0.2 s}, {do: restore_power}, {wait: 18.3 s}, {do: stop_outflow}, {wait: 29.3 s},
      {do: select_hand, pump: 1}, {wait: 17.8 s}, {do: select_remote}, {wait: 3.8 s}, {do: lose_air}, {wait: 17.9 s},
      {do: reset_controller}, {wait: 21.7 s}, {do: reset_controller}, {wait: 23 s}, {do: select_hand, pump: 1},
      {wait: 1.1 s}, {do: auto}, {wait: 42.6 s}, {wait: 4.7 s}, {do: select_auto, pump: 1}, {wait: 41 s},
      {do: fail_starter, pump: 1}, {wait: 1.7 s}, {do: cut_power}, {wait: 60 s}, {do: restore_power}, {wait: 60.7 s},
      {do: draw_far_tank}, {wait: 0.4 s}, {do: select_hand, pump: 1}, {wait: 9.3 s}, {do: select_hand, pump: 1},
      {wait: 9.1 s}, {do: reset_controller}, {wait: 6.9 s}, {do: reset}, {wait: 19 s}, {do: select_hand, pump: 1},
      {wait: 12.3 s}, {wait: 7.9 s}, {do: select_off, pump: 1}, {wait: 10.3 s}, {do: shut_outlet}, {wait: 9 s},
      {wait: 36.2 s}, {do: start, value: 0}, {wait: 22.1 s}, {do: start, value: 0}, {wait: 5 s}, {do: cut_power},
      {wait: 0.2 s}, {do: restore_power}, {wait: 7.4 s}, {do: burst}, {wait: 1 s}, {do: bind_motor, pump: 1},
      {wait: 65.8 s}, {do: stall_scan, for: 30 s}, {wait: 16.3 s}, {do: lose_air}, {wait: 16.6 s},
      {do: lose_prime, pump: 1}, {wait: 4.6 s}, {do: stop}, {wait: 3.9 s}, {do: stop_outflow}, {wait: 10.9 s},
      {do: stop}, {wait: 6.1 s}, {do: mend}, {wait: 3 s}, {do: draw_far_tank}, {wait: 23.8 s}, {do: lose_inflow},
      {wait: 26 s}, {do: reset_controller}, {wait: 99.7 s}, {do: start, pump: 1}, {wait: 35 s}, {do: start, value: 0},
      {wait: 0.9 s}, {do: lose_inflow}, {wait: 76.2 s}, {do: stall_scan, for: 0.6 s}, {wait: 2.9 s},
      {do: restart_broker}, {wait: 2 s}, {do: stall_scan, for: 0.6 s}, {wait: 22.4 s}, {do: select_off, pump: 1},
      {wait: 38.8 s}, {do: select_hand, pump: 1}, {wait: 9.2 s}, {do: press_reset}, {wait: 1.6 s}, {do: reset},
      {wait: 0.2 s}, {do: restart_broker}, {wait: 0.1 s}, {do: auto}, {wait: 4.5 s}, {do: auto}, {wait: 12.1 s},
      {do: mend}, {wait: 36.5 s}, {do: press_reset}, {wait: 51.6 s}, {do: lose_inflow}, {wait: 6.3 s},
      {do: draw_far_tank}, {wait: 1.2 s}, {do: select_auto, pump: 1}, {wait: 2 s}, {do: lose_prime, pump: 1},
      {wait: 7.2 s}, {do: select_off, pump: 1}, {wait: 27.3 s}, {do: stall_scan, for: 10 s}, {wait: 15.1 s},
      {do: draw_far_tank}, {wait: 23.5 s}, {do: select_off, pump: 1}, {wait: 9.4 s}, {do: draw_far_tank}, {wait: 4 s},
      {do: burst}, {wait: 2.6 s}, {do: stop}, {do: recover}]
  small-borehole-27911:
    exempt: *all
    suction_level: near_limit
    far_level: near_limit
    steps: [{wait: 15.1 s}, {do: burst}, {wait: 57.6 s}, {do: bind_motor, pump: 1}, {wait: 11.8 s}, {do: lose_air},
      {wait: 136.4 s}, {do: start, pump: 1}, {wait: 53.6 s}, {do: mend}, {wait: 59 s}, {do: stop}, {wait: 157.8 s},
      {do: select_auto, pump: 1}, {wait: 232.5 s}, {do: fail_sensor, sensor: main_pressure, fault: open},
      {wait: 71.3 s}, {do: stop, pump: 1}, {wait: 22 s}, {do: lose_inflow}, {wait: 17.7 s}, {wait: 14.9 s}, {do: stop},
      {wait: 24.5 s}, {do: reset_controller}, {wait: 5.5 s}, {do: start, pump: 1}, {wait: 90 s}, {do: start, value: 1},
      {wait: 99.7 s}, {do: stall_scan, for: 0.6 s}, {wait: 8.8 s}, {do: press_reset}, {wait: 10 s}, {do: stop},
      {wait: 5.6 s}, {do: auto}, {wait: 2.3 s}, {do: select_auto, pump: 1}, {wait: 103.8 s},
      {do: press_emergency_stop}, {wait: 18 s}, {do: release_emergency_stop}, {wait: 0.1 s}, {do: press_reset},
      {do: recover}]
  bouira-pulses-46129:
    exempt: *all
    suction_level: easy
    far_level: easy
    steps: [{do: start}, {expect: full_duty}, {wait: 37.9 s}, {do: draw_far_tank}, {wait: 61.7 s},
      {do: weld_contactor, pump: 1}, {wait: 2.8 s}, {do: start, value: 1}, {wait: 173.4 s}, {do: select_off, pump: 2},
      {wait: 250.4 s}, {do: start, value: 0}, {wait: 52.6 s}, {do: burst}, {wait: 9.6 s}, {do: trip_overload, pump: 1},
      {wait: 139.7 s}, {do: lie_open_switch, pump: 1, value: 0}, {wait: 48.2 s}, {do: select_auto, pump: 2},
      {wait: 89.7 s}, {do: clog_strainer}, {wait: 64.8 s}, {do: start, pump: 2}, {wait: 14 s},
      {do: stall_scan, for: 1 s}, {wait: 118.8 s}, {do: trip_overload, pump: 2}, {wait: 65.9 s},
      {do: select_hand, pump: 1}, {wait: 11.3 s}, {do: stall_scan, for: 2 s}, {wait: 27.4 s},
      {do: stick_valve, pump: 1}, {wait: 31.8 s}, {do: mend}, {do: recover}]
  generated-3-48422:
    exempt: *all
    suction_level: easy
    far_level: easy
    steps: [{do: start}, {expect: full_duty}, {wait: 44.6 s}, {do: start, pump: 1}, {wait: 17.8 s},
      {do: stick_valve, pump: 1}, {wait: 9.9 s}, {do: press_reset}, {wait: 13.5 s}, {do: stall_scan, for: 10 s},
      {wait: 15.7 s}, {do: reset_controller}, {wait: 26.6 s}, {do: select_local}, {wait: 4.6 s}, {do: cut_power},
      {wait: 60 s}, {do: restore_power}, {wait: 17 s}, {do: press_reset}, {wait: 24.4 s}, {do: stop}, {wait: 46.3 s},
      {do: lose_inflow}, {wait: 0.7 s}, {do: fail_sensor, sensor: suction_level, fault: noisy}, {wait: 22.4 s},
      {do: mend}, {wait: 4.1 s}, {do: stop}, {wait: 9.1 s}, {do: fail_sensor, sensor: flow, fault: open},
      {wait: 6.6 s}, {do: select_off, pump: 2}, {wait: 5.1 s}, {do: press_emergency_stop}, {wait: 20 s},
      {do: release_emergency_stop}, {wait: 3.9 s}, {do: stick_valve, pump: 2}, {wait: 4.3 s}, {do: auto, pump: 1},
      {wait: 3.5 s}, {wait: 5.7 s}, {do: cut_power}, {wait: 1 s}, {do: restore_power}, {wait: 9.9 s},
      {do: stop, pump: 2}, {wait: 12.9 s}, {do: stall_scan, for: 0.6 s}, {wait: 52.8 s}, {do: weld_contactor, pump: 1},
      {wait: 7.6 s}, {wait: 29.9 s}, {do: select_hand, pump: 1}, {wait: 23.6 s}, {do: select_auto, pump: 1},
      {wait: 21.3 s}, {wait: 67.7 s}, {do: auto, pump: 2}, {wait: 8.5 s}, {do: restart_broker}, {wait: 8 s},
      {do: start, pump: 1}, {wait: 22.9 s}, {do: mend}, {wait: 24.1 s}, {do: select_hand, pump: 2}, {wait: 90.9 s},
      {do: press_reset}, {wait: 9.2 s}, {do: break_pilot_wire}, {wait: 4 s}, {do: bind_motor, pump: 1}, {wait: 56.4 s},
      {do: reset}, {wait: 15 s}, {do: auto, pump: 1}, {wait: 0.9 s}, {do: start, pump: 1}, {wait: 16 s}, {do: stop},
      {wait: 33.8 s}, {do: start, pump: 1}, {wait: 17.4 s}, {do: mend}, {wait: 3.5 s}, {do: stop_outflow},
      {wait: 72.5 s}, {do: select_auto, pump: 1}, {wait: 4.9 s}, {do: start, value: 0}, {wait: 11.3 s},
      {do: lie_shut_switch, pump: 1, value: 1}, {wait: 4.5 s}, {do: select_auto, pump: 2}, {wait: 10.3 s},
      {do: select_auto, pump: 1}, {wait: 12.2 s}, {do: start, pump: 2}, {wait: 5.1 s},
      {do: fail_sensor, sensor: main_pressure, fault: converter_gone}, {wait: 37.3 s}, {do: select_auto, pump: 1},
      {wait: 2.8 s}, {do: fail_starter, pump: 1}, {wait: 91.4 s}, {do: lose_prime, pump: 2}, {wait: 6.6 s},
      {wait: 30.4 s}, {do: press_reset}, {wait: 27.9 s}, {do: lose_inflow}, {wait: 47.3 s}, {do: select_hand, pump: 1},
      {wait: 4.4 s}, {do: press_reset}, {wait: 3.2 s}, {do: start, value: 0}, {wait: 5.8 s}, {do: start, value: 0},
      {do: recover}]
