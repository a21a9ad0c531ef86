# An invented transfer station with two unlike pumps, typed as an engineer in the United States would.
format: 1
name: Hill transfer
water: {temperature: 60 F}
tanks:
  clearwell: {floor: 500 ft, depth: 16 ft, volume: 0.5 MG, level: 12 ft, inflow: 2.5 MGD}
  hill: {floor: 680 ft, depth: 32 ft, volume: 1000000 gal, level: 24 ft, outflow: 3 cfs}
stations:
  transfer:
    suction: {tank: clearwell, bore: 16 in, length: 40 ft, loss: 3}
    axis: 498 ft
    pumps:   # a group for each model, numbered P1, P2... in order; each takes duty and standby
      - speed: 1780 rpm
        motor: 200 hp
        inertia: 45 lb ft2
        curve: [[0 gpm, 300 ft], [1000 gpm, 285 ft, 68 %, 9 ft], [2000 gpm, 240 ft, 83 %, 14 ft], [2600 gpm, 195 ft, 78 %, 22 ft]]
      - speed: 3550 rpm
        motor: 60 hp
        valve: {kind: ball, bore: 6 in, stroke: 90 s}   # in place of the station's
        curve: [[0 gpm, 280 ft], [400 gpm, 262 ft, 66 %, 8 ft], [700 gpm, 220 ft, 78 %, 13 ft], [900 gpm, 175 ft, 72 %, 20 ft]]
    valve: {kind: ball, bore: 10 in, stroke: 90 s}
    air_vessel: {volume: 1500 gal, bladder: yes, precharge: 45 psi}
mains:
  rising:
    from: transfer
    to: hill
    length: 12,000 ft
    bore: 14.5 in
    wall: 0.31 in
    material: ductile_iron
    hazen_williams: 130
    allowable_pressure: 250 psig
    profile: [[0 ft, 495 ft], [5000 ft, 655 ft], [8000 ft, 590 ft], [12000 ft, 678 ft]]
    air_valves: [{chainage: 5000 ft, inlet: 3 in, outlet: 3/32 in}]
