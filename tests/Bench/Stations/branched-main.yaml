name: A main that feeds two tanks and a village
tanks:
  low: {floor: 559 m, depth: 3 m, volume: 180 m3, level: 2.8 m, inflow: 38 l/s}
  east: {floor: 637 m, depth: 3 m, volume: 480 m3, level: 2.5 m, outflow: 30 l/s}
  west: {floor: 640 m, depth: 3 m, volume: 300 m3, level: 1.5 m, outflow: 10 l/s}
junctions:
  fork: {level: 585 m, demand: 5 l/s}
stations:
  booster:
    suction: {tank: low, bore: 250 mm, length: 8 m, loss: 4}
    pumps: {duty: 1, standby: 1, curve: [{flow: 48 l/s, head: 95 m}]}
    valve: {kind: butterfly, bore: 200 mm, stroke: 40 s}
    air_vessel: {volume: 4.5 m3, air: 2.5 m3, nozzle: {bore: 65 mm, loss_out: 1, loss_in: 3}}
mains:
  trunk: {from: booster, to: fork, length: 1500 m, bore: 250 mm, allowable_pressure: 16 bar}
  to-east: {from: fork, to: east, length: 1900 m, bore: 200 mm, allowable_pressure: 16 bar}
  to-west: {from: fork, to: west, length: 900 m, bore: 150 mm, allowable_pressure: 16 bar}
