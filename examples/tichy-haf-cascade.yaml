# The two cascades from SP Piton, Tichy-Haf transfer (Chikh, 2011, ENSH), corrected so that they can be run safely.
# From the study: levels, mains, duty points, 2 + 1 pumps, suction headers, the NPSH at duty, and the Akbou tank.
# Corrected: the motors (the printed ones are far too small), flooded suctions (the study sets the pumps above the water,
#   with no priming), larger vessels, and valves or drives where it has neither.
# Assumed: the shape of every curve, the other tanks' sizes, draw-offs, profiles, pressure ratings, nozzles and all control.
#   Each station shows another way to control.
# `design` still warns, rightly: Piton-1's pump is too strong for its main, so the controller throttles one that runs alone, and
#   every main relies on its vessel, so the controller must watch the air.
format: 1
name: Tichy-Haf cascades
water: {temperature: 15 C}

tanks:
  Akbou: {floor: 200.3 m, depth: 6 m, volume: 1000 m3, level: 4.5 m, fire_reserve: 120 m3, inflow: 126 l/s}
  SR1: {floor: 242 m, depth: 6 m, volume: 1000 m3, level: 4 m, fire_reserve: 120 m3, outflow: 15 l/s}
  SR2: {floor: 294 m, depth: 6 m, volume: 1000 m3, level: 4 m, fire_reserve: 120 m3, outflow: 33 l/s}
  Ex-Caserne: {floor: 368 m, depth: 6 m, volume: 1000 m3, level: 4 m, fire_reserve: 120 m3, outflow: 25 l/s}
  Sidi-Ali: {floor: 447.34 m, depth: 6 m, volume: 1000 m3, level: 4 m, fire_reserve: 120 m3, outflow: 45 l/s}

stations:
  Piton-1:
    suction: {tank: Akbou, bore: 200 mm, length: 50 m, loss: 2}
    axis: 199.5 m
    pumps:
      duty: 2
      standby: 1
      speed: 1450 rpm
      motor: 45 kW
      starter: direct
      curve:
        - {flow: 0.00 l/s, head: 83.5 m}
        - {flow: 5.60 l/s, head: 82.9 m, efficiency: 31.8 %, npshr: 0.77 m}
        - {flow: 11.20 l/s, head: 81.0 m, efficiency: 54.4 %, npshr: 0.90 m}
        - {flow: 16.80 l/s, head: 77.9 m, efficiency: 68.1 %, npshr: 1.12 m}
        - {flow: 22.40 l/s, head: 73.6 m, efficiency: 72.6 %, npshr: 1.44 m}
        - {flow: 25.76 l/s, head: 70.4 m, efficiency: 71.0 %, npshr: 1.67 m}
        - {flow: 29.12 l/s, head: 66.7 m, efficiency: 66.1 %, npshr: 1.94 m}
        - {flow: 33.60 l/s, head: 61.2 m, efficiency: 54.4 %, npshr: 2.34 m}
    valve: {kind: butterfly, bore: 100 mm, stroke: 60 s}
    air_vessel: {volume: 3 m3, air: 1.5 m3, nozzle: {bore: 70 mm, loss_out: 1, loss_in: 3}}
    control:
      far_level: floats       # a pilot wire
      interlock: contact
  Piton-2:
    suction: {tank: Akbou, bore: 280 mm, length: 50 m, loss: 2}
    axis: 199.5 m
    pumps:
      duty: 2
      standby: 1
      speed: 1450 rpm
      motor: 132 kW
      starter: soft
      curve:
        - {flow: 0.00 l/s, head: 174.7 m}
        - {flow: 10.42 l/s, head: 172.9 m, efficiency: 32.9 %, npshr: 1.03 m}
        - {flow: 20.83 l/s, head: 167.4 m, efficiency: 56.5 %, npshr: 1.21 m}
        - {flow: 31.25 l/s, head: 158.3 m, efficiency: 70.6 %, npshr: 1.52 m}
        - {flow: 41.67 l/s, head: 145.6 m, efficiency: 75.3 %, npshr: 1.94 m}
        - {flow: 47.92 l/s, head: 136.2 m, efficiency: 73.6 %, npshr: 2.25 m}
        - {flow: 54.17 l/s, head: 125.5 m, efficiency: 68.5 %, npshr: 2.61 m}
        - {flow: 62.50 l/s, head: 109.2 m, efficiency: 56.5 %, npshr: 3.15 m}
    valve: {kind: butterfly, bore: 150 mm, stroke: 60 s}
    air_vessel: {volume: 5 m3, air: 2.5 m3, nozzle: {bore: 90 mm, loss_out: 1, loss_in: 3}}
    control:
      rotation: hours
      dear_hours: [{from: '17:00', to: '21:00'}]
      utc_offset: 1 h
  SR1-pumps:
    suction: {tank: SR1, bore: 150 mm, length: 50 m, loss: 2}
    axis: 241 m
    pumps:
      duty: 2
      standby: 1
      speed: 2900 rpm
      motor: 45 kW
      starter: direct
      curve:
        - {flow: 0.00 l/s, head: 177.3 m}
        - {flow: 3.75 l/s, head: 175.4 m, efficiency: 31.0 %, npshr: 1.07 m}
        - {flow: 7.50 l/s, head: 169.7 m, efficiency: 53.1 %, npshr: 1.26 m}
        - {flow: 11.25 l/s, head: 160.2 m, efficiency: 66.4 %, npshr: 1.58 m}
        - {flow: 15.00 l/s, head: 147.0 m, efficiency: 70.8 %, npshr: 2.02 m}
        - {flow: 17.25 l/s, head: 137.2 m, efficiency: 69.2 %, npshr: 2.35 m}
        - {flow: 19.50 l/s, head: 126.0 m, efficiency: 64.4 %, npshr: 2.72 m}
        - {flow: 22.50 l/s, head: 109.0 m, efficiency: 53.1 %, npshr: 3.28 m}
    valve: {kind: butterfly, bore: 80 mm, stroke: 60 s}
    air_vessel: {volume: 1 m3, air: 0.5 m3, nozzle: {bore: 50 mm, loss_out: 1, loss_in: 3}}
    control:
      far_level: high_pressure   # a float valve at the tank, and timed trials
  SR2-pumps:
    suction: {tank: SR2, bore: 200 mm, length: 50 m, loss: 2}
    axis: 293 m
    pumps:
      duty: 2
      standby: 1
      speed: 2900 rpm
      motor: 90 kW
      starter: variable
      curve:
        - {flow: 0.00 l/s, head: 223.7 m}
        - {flow: 6.76 l/s, head: 220.4 m, efficiency: 31.1 %, npshr: 1.19 m}
        - {flow: 13.53 l/s, head: 210.5 m, efficiency: 53.2 %, npshr: 1.40 m}
        - {flow: 20.29 l/s, head: 194.0 m, efficiency: 66.6 %, npshr: 1.75 m}
        - {flow: 27.05 l/s, head: 171.0 m, efficiency: 71.0 %, npshr: 2.24 m}
        - {flow: 31.11 l/s, head: 154.0 m, efficiency: 69.4 %, npshr: 2.60 m}
        - {flow: 35.17 l/s, head: 134.7 m, efficiency: 64.6 %, npshr: 3.01 m}
        - {flow: 40.58 l/s, head: 105.2 m, efficiency: 53.2 %, npshr: 3.64 m}
    air_vessel: {volume: 1.5 m3, air: 0.7 m3, nozzle: {bore: 70 mm, loss_out: 1, loss_in: 3}}
    control:
      mode: flow
      flow: 45 l/s
mains:
  Piton-SR1: {from: Piton-1, to: SR1, length: 2882 m, bore: 250 mm, wall: 6.8 mm, material: ductile_iron, roughness: 1.4 mm, fittings: 15 %,
    allowable_pressure: 16 bar, profile: [[0 m, 199 m], [2450 m, 222 m], [2882 m, 241 m]]}
  Piton-SR2: {from: Piton-2, to: SR2, length: 4114 m, bore: 300 mm, wall: 7.2 mm, material: ductile_iron, roughness: 1.4 mm, fittings: 15 %,
    allowable_pressure: 25 bar, profile: [[0 m, 199 m], [3497 m, 251 m], [4114 m, 293 m]]}
  SR1-Caserne: {from: SR1-pumps, to: Ex-Caserne, length: 1510 m, bore: 200 mm, wall: 6.3 mm, material: ductile_iron, roughness: 1.4 mm, fittings: 15 %,
    allowable_pressure: 25 bar, profile: [[0 m, 240.5 m], [1284 m, 310 m], [1510 m, 367 m]]}
  SR2-Sidi-Ali: {from: SR2-pumps, to: Sidi-Ali, length: 1310 m, bore: 250 mm, wall: 6.8 mm, material: ductile_iron, roughness: 1.4 mm, fittings: 15 %,
    allowable_pressure: 25 bar, profile: [[0 m, 292.5 m], [1114 m, 377 m], [1310 m, 446 m]]}
