name: Short stiff main
tanks:
  sump: {floor: 10 m, depth: 3 m, volume: 150 m3, level: 2.5 m, inflow: 40 l/s}
  top: {floor: 52 m, depth: 4 m, volume: 400 m3, level: 2 m, outflow: 30 l/s}
stations:
  works:
    suction: {tank: sump, bore: 250 mm, length: 4 m, loss: 2}
    pumps:
      duty: 1
      standby: 1
      speed: 1450 rpm
      curve:
        - {flow: 0 l/s, head: 59.84 m}
        - {flow: 10 l/s, head: 59.23 m}
        - {flow: 20 l/s, head: 57.43 m}
        - {flow: 24.8 l/s, head: 56 m}
        - {flow: 30 l/s, head: 54.45 m}
        - {flow: 33.9 l/s, head: 52.82 m}
        - {flow: 40 l/s, head: 50.27 m}
        - {flow: 43.71 l/s, head: 48.27 m}
        - {flow: 50 l/s, head: 44.88 m}
        - {flow: 53 l/s, head: 42.9 m}
        - {flow: 60 l/s, head: 38.3 m}
        - {flow: 70 l/s, head: 30.55 m}
    valve: {kind: gate, bore: 200 mm, stroke: 60 s}
mains:
  short: {from: works, to: top, length: 180 m, bore: 250 mm, material: ductile_iron, allowable_pressure: 25 bar, roughness: 0.9837 mm, wave_speed: 891.7 m/s}
