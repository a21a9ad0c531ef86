scenarios:
  cut-at-full-duty:
    about: The pumps come back by themselves after a power cut.
    exempt: [power]
    steps:
      - do: start
      - expect: full_duty
      - do: cut_power
      - {expect: first_cause, reason: power_failed, within: 1 s}
      - wait: 30 s
      - do: restore_power
      - expect: delivering
      - {keep: no_fault, for: 2 min}
