scenarios:
  emergency-run-dead-probe:
    about: With its only probe dead, Hand alone starts nothing. With the emergency key it pumps, until the key goes back.
    needs: [borehole]
    steps:
      - expect: delivering
      - {do: fail_sensor, sensor: suction_level, fault: open}
      - expect: stopped
      - do: select_hand
      - {keep: motors_off, for: 3 min}
      - do: turn_emergency_key
      - {expect: fault, reason: emergency_run, within: 2 s}
      - expect: pump_delivering
      - do: return_emergency_key
      - expect: stopped
      - do: recover

  emergency-run-cut-pilot-wire:
    about: A cut pilot wire shows a full tank. The emergency key lets Hand pump past it.
    needs: [far_floats]
    steps:
      - expect: delivering
      - do: break_pilot_wire
      - expect: stopped
      - do: select_hand
      - {keep: motors_off, for: 3 min}
      - do: turn_emergency_key
      - expect: pump_delivering
      - do: return_emergency_key
      - expect: stopped
      - do: recover

  emergency-run-keeps-protections:
    about: An emergency run obeys an overload and the emergency stop, and waits out the lock-out after each.
    needs: [far_floats]
    exempt: [motor, emergency_stop]
    steps:
      - do: break_pilot_wire
      - do: select_hand
      - do: turn_emergency_key
      - expect: pump_delivering
      - do: trip_overload
      - {expect: tripped, within: 1 s}
      - {keep: motors_off, for: 2 min}
      - do: recover
      - do: select_hand
      - do: turn_emergency_key
      - expect: pump_delivering
      - do: press_emergency_stop
      - {expect: tripped, within: 1 s}
      - do: release_emergency_stop
      - {keep: motors_off, for: 2 min}
      - do: recover

  contact-alarms:
    about: A spare contact that only alarms changes nothing else.
    steps:
      - do: start
      - expect: full_duty
      - {do: work_contact, point: alarm}
      - {expect: fault, reason: contact_alarm, within: 2 s}
      - {keep: full_duty, for: 1 min}
      - do: release_contacts
      - {expect: no_fault, reason: contact_alarm, within: 15 s}

  contact-holds-starts:
    about: A spare contact that holds off starts leaves a running pump alone, and lets none start.
    steps:
      - do: start
      - expect: full_duty
      - {do: work_contact, point: hold}
      - {keep: full_duty, for: 1 min}
      - do: stop
      - expect: stopped
      - do: start
      - {expect: says, reason: held_by_contact}
      - {keep: motors_off, for: 5 min}
      - do: release_contacts
      - expect: delivering

  contact-stops:
    about: A spare contact stops the station in order.
    steps:
      - do: start
      - expect: full_duty
      - {do: work_contact, point: stop}
      - {expect: first_cause, reason: contact_stop, within: 2 s}
      - expect: stopped
      - do: recover

  contact-trips:
    about: A spare contact trips the station, which then waits for a reset.
    exempt: [motor]
    steps:
      - do: start
      - expect: full_duty
      - {do: work_contact, point: trip}
      - {expect: tripped, within: 1 s}
      - do: release_contacts
      - {keep: first_cause, reason: contact_trip, for: 2 min}
      - do: recover

  pump-contact-stops:
    about: A pump's own spare contact stops that pump in order.
    steps:
      - expect: delivering
      - {do: work_contact, point: pump_stop}
      - {expect: fault, reason: pump_contact_stop, within: 2 s}
      - expect: pump_stopped
      - do: recover

  pump-contact-trips:
    about: A pump's own spare contact trips that pump, which then waits for a reset.
    exempt: [motor]
    steps:
      - expect: delivering
      - {do: work_contact, point: pump_trip}
      - {expect: fault, reason: pump_contact_trip, within: 2 s}
      - expect: pump_stopped
      - do: release_contacts
      - {keep: pump_stopped, for: 2 min}
      - do: recover

  relay-follows-pumping:
    about: A dosing relay is on while a pump delivers, and drops with the supply.
    exempt: [power]
    steps:
      - {expect: relay_off, point: pumping, within: 1 s}
      - expect: delivering
      - {keep: relay_on, point: pumping, for: 30 s}
      - do: cut_power
      - {expect: relay_off, point: pumping, within: 1 s}
      - do: recover

  relay-follows-alarm:
    about: A beacon's relay is on while anything is wrong.
    steps:
      - do: stop
      - do: press_emergency_stop
      - {expect: relay_on, point: alarm, within: 1 s}
      - do: recover
      - {expect: relay_off, point: alarm}

  bus-dies:
    about: The Modbus line is cut. That is alarmed, and the pumps run on.
    needs: [no_stand_in]
    steps:
      - do: start
      - expect: full_duty
      - {expect: bus_read, within: 10 s}
      - do: cut_bus
      - {expect: fault, reason: device_alarm, within: 20 s}
      - {keep: full_duty, for: 2 min}
      - do: restore_bus
      - {expect: bus_read, within: 30 s}
      - {expect: no_fault, reason: device_alarm, within: 20 s}

  bus-dies-protections-hold:
    about: With the Modbus line cut, whatever stood in for a loop counts as failed, and an overload still trips.
    exempt: [motor]
    steps:
      - expect: delivering
      - do: cut_bus
      - {expect: fault, reason: device_alarm, within: 20 s}
      - do: trip_overload
      - {expect: fault, reason: motor_overload, within: 2 s}
      - expect: pump_stopped
      - do: recover
      - {expect: bus_read, within: 30 s}
