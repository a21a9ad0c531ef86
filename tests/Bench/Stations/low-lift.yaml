name: High flow, low head
tanks:
  canal: {floor: 2 m, depth: 3 m, volume: 20000 m3, level: 2.2 m, inflow: 2 m3/s}
  basin: {floor: 9 m, depth: 2.5 m, volume: 15000 m3, level: 1.5 m, outflow: 1.5 m3/s}
stations:
  lift:
    suction: {tank: canal}
    axis: 1.5 m
    pumps:
      duty: 2
      standby: 1
      speed: 590 rpm
      starter: soft
      curve:
        - {flow: 0 m3/s, head: 14 m}
        - {flow: 0.5 m3/s, head: 11.8 m, efficiency: 62 %, npshr: 4 m}
        - {flow: 1 m3/s, head: 8.6 m, efficiency: 84 %, npshr: 5 m}
        - {flow: 1.3 m3/s, head: 5.2 m, efficiency: 72 %, npshr: 7.5 m}
    valve: {kind: butterfly, bore: 700 mm, stroke: 90 s}
mains:
  culvert: {from: lift, to: basin, length: 900 m, bore: 1200 mm, material: concrete, allowable_pressure: 6 bar, profile: [[0 m, 1.5 m], [850 m, 3 m], [900 m, 8.5 m]]}
