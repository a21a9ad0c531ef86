scenarios:
  broker-silent:
    about: The broker accepts connections and says nothing. No output changes.
    steps:
      - do: start
      - expect: full_duty
      - do: settle
      - do: silence_broker
      - {keep: steady_outputs, for: 10 min}
      - do: restore_broker
      - expect: events_accounted_for

  broker-restarts:
    about: The broker restarts 1,000 times. No output changes, and no event is lost or doubled.
    steps:
      - do: start
      - expect: full_duty
      - do: settle
      - {do: restart_broker, value: 1000}
      - {keep: steady_outputs, for: 1 min}
      - expect: events_accounted_for

  day-offline:
    about: A day without the broker. The station pumps on, its events arrive later, and any that were dropped are counted.
    steps:
      - do: lose_broker
      - expect: delivering
      - do: stop
      - expect: stopped
      - do: settle
      - {do: age_controller, for: 1 day}
      - wait: 15 s
      - do: start
      - expect: full_duty
      - do: restore_broker
      - expect: events_accounted_for
      - {expect: event, event: step_changed, reason: remote_stop, within: 0 s}

  bad-commands:
    about: Old, repeated, retained and malformed commands to stop are refused, each with its reason.
    steps:
      - expect: delivering
      - do: send_old_command
      - {expect: answer, reason: command_expired, within: 1 s}
      - do: send_repeated_command
      - {expect: answer, reason: command_repeated, within: 1 s}
      - do: send_retained_command
      - {expect: answer, reason: command_repeated, within: 1 s}
      - do: send_malformed_command
      - {expect: event, event: command_refused, reason: command_malformed, within: 30 s}
      - {keep: delivering, for: 2 min}

  bad-settings:
    about: Damaged and contradictory settings are refused, and the station keeps what it had.
    needs: [anything]
    steps:
      - do: send_corrupt_settings
      - {expect: answer, reason: settings_corrupt, within: 1 s}
      - do: send_invalid_settings
      - {expect: answer, reason: settings_invalid, within: 1 s}
      - {keep: old_settings, for: 1 min}

  settings-wait-for-rest:
    about: New settings are taken only once the pumps are at rest.
    steps:
      - expect: delivering
      - do: send_settings
      - {expect: answer, reason: none, within: 1 s}
      - {keep: old_settings, for: 1 min}
      - do: stop
      - expect: new_settings
      - {expect: motors_off, within: 0 s}
      - do: recover
      - {expect: new_settings, within: 0 s}

  settings-roll-back:
    about: Settings under which no pump can start are rolled back, and the station pumps on the old ones.
    needs: [pump_proof]
    exempt: [suction]
    steps:
      - do: send_unworkable_settings
      - expect: new_settings
      - {expect: fault, reason: settings_rolled_back, within: 12 h}
      - {expect: old_settings, within: 0 s}
      - expect: delivering
