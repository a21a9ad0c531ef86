name: Long PE main
tanks:
  low: {floor: 300 m, depth: 3 m, volume: 200 m3, level: 2.4 m, inflow: 15 l/s}
  high: {floor: 345 m, depth: 4 m, volume: 500 m3, level: 2 m, outflow: 12 l/s}
stations:
  plain:
    suction: {tank: low, bore: 200 mm, length: 6 m, loss: 2.5}
    axis: 299.5 m
    pumps:
      duty: 1
      standby: 1
      starter: soft
      curve:
        - {flow: 0 l/s, head: 118 m}
        - {flow: 10 l/s, head: 111 m, efficiency: 58 %, npshr: 2 m}
        - {flow: 18 l/s, head: 95 m, efficiency: 72 %, npshr: 3 m}
        - {flow: 26 l/s, head: 66 m, efficiency: 63 %, npshr: 5.5 m}
    valve: {kind: globe, bore: 125 mm, stroke: 60 s}
mains:
  pe: {from: plain, to: high, length: 14 km, bore: 176 mm, wall: 12 mm, material: hdpe, allowable_pressure: 12.5 bar, profile: [[0 m, 299 m], [12000 m, 312 m], [14000 m, 344 m]]}
