name: A short main with no vessel and a quick valve
tanks:
  sump: {floor: 200 m, depth: 4 m, volume: 300 m3, level: 3.2 m, inflow: 30 l/s}
  top: {floor: 260 m, depth: 5 m, volume: 900 m3, level: 2 m, outflow: 25 l/s}
stations:
  booster:
    suction: {tank: sump, bore: 250 mm, length: 10 m, loss: 3}
    axis: 200 m
    pumps:
      duty: 1
      speed: 2950 rpm
      inertia: 0.5 kg m2
      curve:
        - {flow: 0 l/s, head: 86 m}
        - {flow: 15 l/s, head: 81 m, efficiency: 56 %, npshr: 2.2 m}
        - {flow: 30 l/s, head: 67 m, efficiency: 76 %, npshr: 3.5 m}
        - {flow: 42 l/s, head: 49 m, efficiency: 64 %, npshr: 5.2 m}
    valve: {kind: butterfly, bore: 125 mm, loss_open: 0.4, stroke: 25 s}
mains:
  rising:
    from: booster
    to: top
    length: 1200 m
    bore: 200 mm
    wave_speed: 1000 m/s
    roughness: 1.0 mm
    allowable_pressure: 25 bar
    profile: [[0 m, 199 m], [1000 m, 210 m], [1200 m, 258 m]]
