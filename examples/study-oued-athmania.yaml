# The Oued Athmania - Koudiat Medouar - Ourkiss transfer, as printed by Dib (2016, ENP), faults included.
# Figures are the study's, except those marked "assumed". The long profiles are lost, so each main is straight.
format: 1
name: Oued Athmania - Koudiat Medouar - Ourkiss transfer
credit: After Dib, 2016, ENP

design: {hours: 20 h, min_velocity: 1 m/s, max_velocity: 2 m/s, efficiency: 85 %, max_pressure: 25 bar}

demand:
  monthly:
    Teleghma, first pipe:
      at: teleghma-a
      volumes: &teleghma [1.065 hm3, 1.885 hm3, 3.365 hm3, 3.755 hm3, 4.04 hm3, 3.175 hm3, 3.02 hm3, 3.51 hm3, 2.94 hm3, 2.04 hm3, 1.125 hm3, 0.705 hm3]
    Teleghma, second pipe: {at: teleghma-b, volumes: *teleghma}
    Koudiat Medouar:
      at: koudiat
      volumes: [14.47 hm3, 14.22 hm3, 17.47 hm3, 19.67 hm3, 21.79 hm3, 18.45 hm3, 17.69 hm3, 18.43 hm3, 16.77 hm3, 14.79 hm3, 13.94 hm3, 14.4 hm3]
    Ourkiss:
      at: ourkiss
      volumes: [7.48 hm3, 6.75 hm3, 7.48 hm3, 7.24 hm3, 7.48 hm3, 7.24 hm3, 7.48 hm3, 7.48 hm3, 7.24 hm3, 7.48 hm3, 7.24 hm3, 7.48 hm3]

economics:
  currency: DA
  interest: 8 %
  life: 30 years
  energy_price: 4.64
  pipe_prices: [[2000 mm, 120000], [2100 mm, 170000], [2200 mm, 190000], [2300 mm, 200000], [2400 mm, 209000.5], [2500 mm, 220000]]
  variants:   # one pipe of the rising main from Oued Seguin
    With the offtake:
      reaches:
        - {length: 5600 m, bore: 2400 mm, flow: 8.365 m3/s, lift: 27.34 m, roughness: 0.5 mm}
        - {length: 16743 m, bore: 2200 mm, flow: 6.555 m3/s, lift: 124.89 m, roughness: 0.5 mm}
    Full flow throughout:
      reaches:
        - {length: 22343 m, bore: 2400 mm, flow: 8.365 m3/s, lift: 152.23 m, roughness: 0.5 mm}

# The study names no steel grade: the stress, the corrosion allowance and the joints are assumed.
laying: {cover: 1.2 m, bedding: 0.2 m, clearance: 0.5 m, allowable_stress: 235 MPa, weld_factor: 0.9, corrosion: 1 mm, pipe_length: 12 m, joint_deflection: 1.5 deg}

# The water levels are the study's. Depths, and the sizes of the three tanks between the dams, are assumed.
tanks:
  athmania: {floor: 811 m, depth: 10 m, level: 10 m, volume: 30 hm3}
  seguin: {floor: 693.27 m, depth: 5 m, level: 5 m, volume: 15000 m3}
  ouled-hamla: {floor: 844.5 m, depth: 6 m, level: 6 m, volume: 48000 m3}
  ain-kercha: {floor: 775 m, depth: 5 m, level: 5 m, volume: 12000 m3}
  koudiat: {floor: 996.9 m, depth: 10 m, level: 10 m, volume: 62.5 hm3}
  ourkiss: {floor: 970 m, depth: 10 m, level: 10 m, volume: 65 hm3}

junctions:
  teleghma-a: {level: 725.61 m}
  teleghma-b: {level: 725.61 m}
  B-header: {level: 775 m}

# KSB RDLO/RDLP sets, 5 m below the water. The curves are assumed parabolas through the printed duties.
# The air is Vibert's, as printed; the shells are assumed 20 % above its largest volume.
stations:
  Seguin-a:
    suction: {tank: seguin}
    axis: 693.27 m
    pumps:
      duty: 5
      standby: 1
      speed: 747 rpm
      curve: [[0 m3/s, 218.55 m], [0.418 m3/s, 215.13 m, 38.9 %], [0.836 m3/s, 204.89 m, 66.7 %], [1.254 m3/s, 187.81 m, 83.3 %],
        [1.672 m3/s, 163.91 m, 88.9 %, 5.23 m], [2.09 m3/s, 133.18 m, 83.3 %], [2.508 m3/s, 95.61 m, 66.7 %]]
    air_vessel: {volume: 994 m3, air: 505.13 m3}
  Seguin-b:
    suction: {tank: seguin}
    axis: 693.27 m
    pumps:
      duty: 5
      standby: 1
      speed: 747 rpm
      curve: [[0 m3/s, 218.55 m], [0.418 m3/s, 215.13 m, 38.9 %], [0.836 m3/s, 204.89 m, 66.7 %], [1.254 m3/s, 187.81 m, 83.3 %],
        [1.672 m3/s, 163.91 m, 88.9 %, 5.23 m], [2.09 m3/s, 133.18 m, 83.3 %], [2.508 m3/s, 95.61 m, 66.7 %]]
    air_vessel: {volume: 994 m3, air: 505.13 m3}
  Kercha-Koudiat:
    suction: {tank: ain-kercha}
    axis: 775 m
    pumps:
      duty: 5
      standby: 1
      speed: 747 rpm
      curve: [[0 m3/s, 336.67 m], [0.488 m3/s, 331.41 m, 37.2 %], [0.976 m3/s, 315.62 m, 63.7 %], [1.464 m3/s, 289.32 m, 79.7 %],
        [1.952 m3/s, 252.5 m, 85.0 %, 5.23 m], [2.44 m3/s, 205.16 m, 79.7 %], [2.928 m3/s, 147.29 m, 63.7 %]]
    air_vessel: {volume: 3108 m3, air: 1890.68 m3}   # for both pipes
  Kercha-Ourkiss:
    suction: {tank: ain-kercha}
    axis: 775 m
    pumps:
      duty: 5
      standby: 1
      speed: 747 rpm
      curve: [[0 m3/s, 275.33 m], [0.1675 m3/s, 271.03 m, 37.2 %], [0.335 m3/s, 258.12 m, 63.7 %], [0.5025 m3/s, 236.61 m, 79.7 %],
        [0.67 m3/s, 206.5 m, 85.0 %, 5.23 m], [0.8375 m3/s, 167.78 m, 79.7 %], [1.005 m3/s, 120.46 m, 63.7 %]]
    air_vessel: {volume: 672 m3, air: 397.74 m3}

# The service pressure is 25 bar at most; 30 bar with surge is assumed from it.
mains:
  A1-a: {<<: &steel {material: steel, wall: 14.3 mm, roughness: 0.5 mm, fittings: 10 %, allowable_pressure: 30 bar},
    fittings: 0 %, from: athmania, to: seguin, length: 20766 m, bore: 2400 mm, flow: 8.365 m3/s}
  A1-b: {<<: *steel, fittings: 0 %, from: athmania, to: seguin, length: 20766 m, bore: 2400 mm, flow: 8.365 m3/s}
  A2a-a: {<<: *steel, from: Seguin-a, to: teleghma-a, length: 5600 m, bore: 2400 mm, flow: 8.365 m3/s}
  A2b-a: {<<: *steel, from: teleghma-a, to: ouled-hamla, length: 16743 m, bore: 2200 mm, flow: 6.555 m3/s}
  A2a-b: {<<: *steel, from: Seguin-b, to: teleghma-b, length: 5600 m, bore: 2400 mm, flow: 8.365 m3/s}
  A2b-b: {<<: *steel, from: teleghma-b, to: ouled-hamla, length: 16743 m, bore: 2200 mm, flow: 6.555 m3/s}
  A3-a: {<<: *steel, fittings: 0 %, from: ouled-hamla, to: ain-kercha, length: 16967 m, bore: 2200 mm, flow: 6.555 m3/s}
  A3-b: {<<: *steel, fittings: 0 %, from: ouled-hamla, to: ain-kercha, length: 16967 m, bore: 2200 mm, flow: 6.555 m3/s}
  B-manifold: {<<: *steel, wall: 30 mm, from: Kercha-Koudiat, to: B-header, length: 40 m, bore: 2800 mm, flow: 9.76 m3/s}   # assumed
  B-a: {<<: *steel, from: B-header, to: koudiat, length: 54739 m, bore: 2000 mm, flow: 4.88 m3/s}
  B-b: {<<: *steel, from: B-header, to: koudiat, length: 54739 m, bore: 2000 mm, flow: 4.88 m3/s}
  C: {<<: *steel, from: Kercha-Ourkiss, to: ourkiss, length: 28149 m, bore: 2000 mm, flow: 3.35 m3/s}
