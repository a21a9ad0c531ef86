name: Small borehole lift
boreholes:
  B1: {static_level: 82 m, dynamic_level: 70 m, yield: 4 l/s, bore: 200 mm}
tanks:
  tower: {floor: 128 m, depth: 4 m, volume: 60 m3, level: 2 m, outflow: 2 l/s}
stations:
  well:
    suction: {tank: B1}
    axis: 60 m
    riser: {bore: 50 mm, length: 40 m, loss: 2}
    pumps:
      starter: direct
      curve:
        - {flow: 0 l/s, head: 96 m}
        - {flow: 2 l/s, head: 86 m, efficiency: 55 %}
        - {flow: 3.5 l/s, head: 68 m, efficiency: 66 %}
        - {flow: 5 l/s, head: 40 m, efficiency: 52 %}
    air_vessel: {volume: 0.3 m3, air: 0.15 m3, surface: 101 m, bladder: yes}
    control: {far_level: floats}
mains:
  up: {from: well, to: tower, length: 600 m, bore: 80 mm, material: pvc, allowable_pressure: 10 bar, profile: [[0 m, 100 m], [570 m, 108 m], [600 m, 128 m]]}
