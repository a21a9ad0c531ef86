scenarios:
  start-and-stop-beside-others:
    about: The others run at full duty. The station starts and stops inside its band, and raises no alarm.
    needs: [shared_main]
    steps:
      - do: stop
      - do: start_others
      - do: start
      - expect: full_duty
      - do: settle
      - {keep: delivering, for: 3 min}
      - do: stop
      - expect: stopped
      - do: settle
      - {expect: never_alarmed, within: 0 s}

  others-come-and-go:
    about: The others start and stop while the station runs. It takes that for neither a shut outlet nor a burst.
    needs: [shared_main]
    steps:
      - do: start
      - expect: full_duty
      - do: start_others
      - {keep: delivering, for: 3 min}
      - do: stop_others
      - {keep: delivering, for: 3 min}
      - {expect: never_alarmed, within: 0 s}

  others-stop-after-the-start:
    about: The station starts beside the others and stops without them, inside its band.
    needs: [shared_main]
    steps:
      - do: stop
      - do: start_others
      - do: settle
      - do: start
      - expect: full_duty
      - do: stop_others
      - do: stop
      - expect: stopped
      - do: settle
      - {expect: never_alarmed, within: 0 s}

  power-cut-beside-others:
    about: The station alone loses its power, and starts again beside the others.
    needs: [shared_main]
    exempt: [power]
    steps:
      - do: start
      - expect: full_duty
      - do: start_others
      - do: cut_power
      - wait: 30 s
      - do: restore_power
      - do: recover
