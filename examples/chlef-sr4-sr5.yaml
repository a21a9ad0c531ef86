# Stations SR4 and SR5 in series, Chlef-Tenes transfer (Belaib, c. 2009, Univ. Hassiba Benbouali), corrected so that they can be run safely.
# From the study: levels, mains, duty points, 2 + 1 pumps, motors, motorised valves, compressors and the 323 l/s allocation.
# Corrected: both sumps (250 and 500 m3 leave no room for an orderly stop), and the vessels. SR4's takes in the one at Heumis.
# Assumed: the shape of the curves, the NPSH, the valves' data, profiles, ratings, nozzles and all control. The feed from Chlef is
#   taken from a fixed head at point B.
format: 1
name: Chlef SR4 and SR5

tanks:
  B: {floor: 150 m, depth: 5 m, volume: 5000 m3, level: 3 m, inflow: 323 l/s}
  SR4-sump: {floor: 111.82 m, depth: 4 m, volume: 1000 m3, level: 3 m}
  SR5-sump: {floor: 228 m, depth: 4 m, volume: 1000 m3, level: 2 m}
  El-Kherba: {floor: 346.31 m, depth: 5 m, volume: 2000 m3, level: 2.5 m, outflow: 300 l/s}

stations:
  SR4:
    suction: {tank: SR4-sump, bore: 600 mm, length: 15 m, loss: 2}
    axis: 110.5 m
    pumps:
      duty: 2
      standby: 1
      speed: 1480 rpm
      motor: 400 kW
      starter: soft
      curve:
        - {flow: 0.00 l/s, head: 192.0 m}
        - {flow: 40.38 l/s, head: 189.0 m, efficiency: 35.0 %, npshr: 2.39 m}
        - {flow: 80.75 l/s, head: 180.0 m, efficiency: 60.0 %, npshr: 2.81 m}
        - {flow: 121.13 l/s, head: 165.0 m, efficiency: 75.0 %, npshr: 3.52 m}
        - {flow: 161.50 l/s, head: 144.0 m, efficiency: 80.0 %, npshr: 4.50 m}
        - {flow: 201.88 l/s, head: 117.0 m, efficiency: 75.0 %, npshr: 5.77 m}
        - {flow: 242.25 l/s, head: 84.0 m, efficiency: 60.0 %, npshr: 7.31 m}
    valve: {kind: butterfly, bore: 300 mm, stroke: 90 s}
    air_vessel: {volume: 30 m3, air: 14 m3, compressor: 120 m3/h, nozzle: {bore: 200 mm, loss_out: 1, loss_in: 4}}
    control: {far_level: relayed, interlock: relayed, rotation: hours}
  SR5:
    suction: {tank: SR5-sump, bore: 600 mm, length: 15 m, loss: 2}
    axis: 227 m
    pumps:
      duty: 2
      standby: 1
      speed: 1480 rpm
      motor: 315 kW   # corrected from 250 kW
      starter: soft
      curve:                # corrected: 108 m in the study, which is less than the lift
        - {flow: 0.00 l/s, head: 168.0 m}
        - {flow: 40.38 l/s, head: 165.4 m, efficiency: 35.0 %, npshr: 2.39 m}
        - {flow: 80.75 l/s, head: 157.5 m, efficiency: 60.0 %, npshr: 2.81 m}
        - {flow: 121.13 l/s, head: 144.4 m, efficiency: 75.0 %, npshr: 3.52 m}
        - {flow: 161.50 l/s, head: 126.0 m, efficiency: 80.0 %, npshr: 4.50 m}
        - {flow: 201.88 l/s, head: 102.4 m, efficiency: 75.0 %, npshr: 5.77 m}
        - {flow: 242.25 l/s, head: 73.5 m, efficiency: 60.0 %, npshr: 7.31 m}
    valve: {kind: butterfly, bore: 300 mm, stroke: 60 s}
    air_vessel: {volume: 10 m3, air: 5 m3, compressor: 60 m3/h, nozzle: {bore: 200 mm, loss_out: 1, loss_in: 4}}
    # The host relays a level only from a station that it serves. Until El-Kherba has one, a real site needs far_level: probe.
    control: {far_level: relayed, rotation: hours}

mains:
  B-SR4:
    from: B
    to: SR4-sump
    length: 5200 m
    bore: 600 mm
    wall: 9.9 mm
    material: ductile_iron
    roughness: 0.25 mm
    allowable_pressure: 16 bar
    profile: [[0 m, 140 m], [5200 m, 108 m]]
    valve: {kind: linear, bore: 600 mm, loss_open: 400, stroke: 120 s}   # the flow limiter
  SR4-SR5:
    from: SR4
    to: SR5-sump
    length: 11987 m
    bore: 600 mm
    wall: 9.9 mm
    material: ductile_iron
    roughness: 0.25 mm
    allowable_pressure: 25 bar
    profile: [[0 m, 110 m], [7941 m, 186.37 m], [11000 m, 205 m], [11987 m, 227 m]]
  SR5-Kherba:
    from: SR5
    to: El-Kherba
    length: 2850 m
    bore: 600 mm
    wall: 9.9 mm
    material: ductile_iron
    roughness: 0.25 mm
    allowable_pressure: 25 bar
    profile: [[0 m, 226.5 m], [2400 m, 300 m], [2850 m, 345 m]]
