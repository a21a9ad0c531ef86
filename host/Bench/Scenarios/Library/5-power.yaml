scenarios:
  power-cut:
    about: The power fails at any step. Afterwards the valves shut, the surge dies down and the pumps restart one at a time, with one alarm.
    exempt: [power]
    at_each_step: [starting, opening, running, closing, stopping]
    steps:
      - do: go_to_step
      - do: cut_power
      - {expect: first_cause, reason: power_failed, within: 1 s}
      - wait: 30 s
      - do: restore_power
      - wait: 12 s
      - {do: reset, reason: power_failed}
      - do: start
      - expect: full_duty
      - {expect: one_alarm, within: 0 s}

  power-flickers:
    about: The power goes and comes back three times in a few seconds.
    exempt: [power]
    at_each_step: [opening, running]
    steps:
      - do: go_to_step
      - do: cut_power
      - wait: 0.2 s
      - do: restore_power
      - wait: 0.5 s
      - do: cut_power
      - wait: 1 s
      - do: restore_power
      - wait: 3 s
      - do: cut_power
      - wait: 0.2 s
      - do: restore_power
      - {keep: motors_off, for: 15 s}
      - {do: reset, reason: power_failed}
      - do: start
      - expect: full_duty
      - {expect: one_alarm, within: 0 s}

  trip-is-recorded:
    about: Head and flow are recorded from before a trip until after it.
    exempt: [power]
    steps:
      - expect: delivering
      - do: cut_power
      - expect: recording

  blackout:
    about: The controller goes dark with the pumps, and the station comes back by itself.
    exempt: [power]
    steps:
      - expect: delivering
      - {do: blackout, for: 5 s}
      - expect: delivering
      - {expect: counters_kept, within: 0 s}

  controller-resets:
    about: The controller resets at any step. It is as for a power cut, and the start counts survive.
    exempt: [reset]
    at_each_step: [starting, opening, running, closing]
    steps:
      - do: go_to_step
      - do: reset_controller
      - wait: 10 s
      - do: start
      - expect: full_duty
      - {expect: counters_kept, within: 0 s}

  resets-again-and-again:
    about: The controller resets after every start, and still keeps to the starts allowed in an hour.
    exempt: [reset]
    at_each_step: [starting]
    steps:
      - &start {do: go_to_step}
      - &reset {do: reset_controller}
      - &boot {wait: 5 s}
      - *start
      - *reset
      - *boot
      - *start
      - *reset
      - *boot
      - *start
      - *reset
      - *boot
      - *start
      - *reset
      - *boot
      - *start
      - *reset
      - *boot
      - *start
      - *reset
      - *boot
      - *start
      - *reset
      - *boot
      - {expect: counters_kept, within: 0 s}
      - do: recover

  remote-stop-survives-reset:
    about: A station that an operator has stopped stays stopped through a reset.
    steps:
      - do: stop
      - wait: 5 s
      - do: reset_controller
      - {keep: motors_off, for: 20 min}

  power-fails-saving-state:
    about: The power fails while a start is being saved. The old record survives.
    exempt: [reset]
    steps:
      - do: tear_flash_write
      - {expect: event, event: booted, value: 2}
      - expect: delivering
      - {expect: old_settings, within: 0 s}

  power-fails-saving-settings:
    about: The power fails while new settings are being saved. The old or the new survive.
    exempt: [reset]
    steps:
      - do: stop
      - wait: 20 s
      - {do: tear_flash_write, value: 1}
      - do: send_settings
      - wait: 20 s
      - {expect: either_settings, within: 5 s}
      - do: recover

  settings-lost:
    about: With no valid settings, no pump starts.
    steps:
      - do: corrupt_settings
      - do: reset_controller
      - {expect: first_cause, reason: no_settings, within: 10 s}
      - do: select_hand
      - {keep: motors_off, for: 20 min}

  flash-fails:
    about: The flash cannot be written. The station alarms, and pumps on.
    steps:
      - do: break_flash
      - expect: delivering
      - {expect: fault, reason: storage_failed, within: 1 s}

  scan-2s-late:
    about: A scan is 2 s late. No step is skipped, no valve runs on, and the overrun is logged.
    at_each_step: [starting, opening, closing]
    steps:
      - do: go_to_step
      - {do: stall_scan, for: 2 s}
      - {expect: event, event: scan_overrun, within: 2 s}
      - do: settle
      - {expect: no_fault, within: 0 s}

  scan-10s-late:
    about: A scan is 10 s late. The watchdog drops the outputs, and the station comes back.
    exempt: [watchdog]
    at_each_step: [opening]
    steps:
      - do: go_to_step
      - {do: stall_scan, for: 10 s}
      - {expect: motors_off, within: 0 s}
      - expect: delivering

  scan-30s-late:
    about: A scan is 30 s late at full duty.
    exempt: [watchdog]
    at_each_step: [running]
    steps:
      - do: go_to_step
      - {do: stall_scan, for: 30 s}
      - {expect: motors_off, within: 0 s}
      - expect: delivering

  clock-steps:
    about: The clock jumps a week either way during a start. No timer is affected.
    at_each_step: [opening]
    steps:
      - do: go_to_step
      - {do: step_clock, for: 7 days, value: 1}
      - wait: 3 s
      - {do: step_clock, for: 7 days, value: -1}
      - {do: step_clock, for: 7 days, value: -1}
      - expect: pump_delivering
      - {keep: no_fault, for: 1 min}

  uptime-wraps:
    about: The controller has been up for longer than 32 bits of milliseconds can count.
    steps:
      - do: stop
      - do: settle
      - {do: age_controller, for: 50 days}
      - wait: 15 s
      - do: start
      - expect: full_duty
      - do: stop
      - expect: stopped
      - {expect: no_fault, within: 30 s}
