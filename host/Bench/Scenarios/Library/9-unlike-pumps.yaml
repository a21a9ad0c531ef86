scenarios:
  stages-rise-and-fall:
    about: Unlike pumps go from the first stage to full duty and back, inside the band.
    needs: [unlike_pumps]
    steps:
      - {do: start, value: 1}
      - expect: one_pump
      - do: settle
      - do: start
      - expect: full_duty
      - do: settle
      - {do: start, value: 1}
      - expect: one_pump
      - do: settle
      - {keep: delivering, for: 3 min}
      - {expect: never_alarmed, within: 0 s}

  unlike-pump-stands-in:
    about: The pump that takes least energy fails, and another takes its place. It comes back once it is reset.
    needs: [unlike_pumps]
    exempt: [motor]
    steps:
      - {do: start, value: 1}
      - expect: delivering
      - do: trip_overload
      - expect: other_delivering
      - do: settle
      - {keep: other_delivering, for: 3 min}
      - do: recover

  unlike-pumps-by-hand:
    about: Two selectors go to Hand. No pump is left behind a check valve that the other holds shut.
    needs: [unlike_pumps]
    steps:
      - do: stop
      - {do: select_hand, pump: 2}
      - {expect: pump_delivering, pump: 2}
      - {do: select_hand, pump: 1}
      - do: settle
      - {keep: delivering, for: 5 min}
      - {expect: never_alarmed, within: 0 s}
