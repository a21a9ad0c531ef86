name: Drives only, on pressure
tanks:
  cistern: {floor: 50 m, depth: 3.5 m, volume: 300 m3, level: 3 m, inflow: 50 l/s}
  hill: {floor: 95 m, depth: 4 m, volume: 800 m3, level: 2 m, outflow: 40 l/s}
stations:
  vsd:
    suction: {tank: cistern, bore: 300 mm, length: 5 m, loss: 2}
    axis: 49.5 m
    pumps:
      duty: 2
      standby: 1
      starter: variable
      curve:
        - {flow: 0 l/s, head: 78 m}
        - {flow: 15 l/s, head: 74 m, efficiency: 58 %, npshr: 2.2 m}
        - {flow: 30 l/s, head: 62 m, efficiency: 77 %, npshr: 3.4 m}
        - {flow: 42 l/s, head: 44 m, efficiency: 68 %, npshr: 5.8 m}
    air_vessel: {volume: 3 m3, air: 1.4 m3}
    control: {mode: pressure, pressure: 57 m}
mains:
  town: {from: vsd, to: hill, length: 2500 m, bore: 250 mm, material: ductile_iron, allowable_pressure: 16 bar, profile: [[0 m, 49 m], [2200 m, 65 m], [2500 m, 94 m]]}
