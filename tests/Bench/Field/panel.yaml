format: 1
surge_band: 100 %
name: Village borehole
water: {temperature: 12 C}
boreholes:
  bh: {static_level: 80 m, dynamic_level: 68 m, yield: 20 m3/h, bore: 150 mm, bottom: 30 m}
tanks:
  tower: {floor: 135 m, depth: 4 m, volume: 100 m3, level: 2.5 m, outflow: 8 m3/h}
stations:
  well:
    suction: {tank: bh}
    axis: 55 m
    riser: {bore: 65 mm, length: 45 m, loss: 4}
    pumps:
      duty: 1
      speed: 2900 rpm
      starter: soft
      max_ramp: 3 s
      motor: 5.5 kW
      curve:
        - {flow: 0 m3/h, head: 112 m}
        - {flow: 17 m3/h, head: 81 m}
        - {flow: 22 m3/h, head: 60 m}
    control: {far_level: floats}
    panel:
      emergency_run: 1 h
      display: {language: en, flow: m3/h}
      contacts:
        Intrusion: {action: alarm}
        Generator: {action: hold, normally: open}
        Flood: {action: stop, delay: 5 s}
        Fire: {action: trip}
        Seal: {pump: each, action: stop, normally: open}
        Winding: {pump: each, action: trip}
      relays:
        Dosing: {follows: pumping}
        Beacon: {follows: alarm}
      modbus:
        devices:
          Meter: {unit: 1, profile: sdm630, pump: 1}
      modbus_server: {allow: [127.0.0.1]}
mains:
  rising:
    from: well
    to: tower
    length: 2000 m
    bore: 96.8 mm
    wall: 6.6 mm
    material: hdpe
    allowable_pressure: 10 bar
    profile: [[0 m, 99 m], [1980 m, 112 m], [2000 m, 135 m]]
