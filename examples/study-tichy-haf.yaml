# From the Tichy-Haf dam to the Akbou - Bejaia corridor, as printed by Chikh (2011, ENSH), faults included.
# Figures are the study's, except those marked "assumed". The long profiles are lost, so each main is straight.
format: 1
name: Tichy-Haf dam to the Akbou - Bejaia corridor
credit: After Chikh, 2011, ENSH

design: {max_velocity: 2.5 m/s, efficiency: 82 %, tank_sizes: [1000 m3, 1200 m3, 1500 m3, 3200 m3]}

demand:
  census: 2008
  horizon: 2030
  growth: 1.08 %
  allowance: 240 l/d
  peak_day: 1.3
  low_day: 0.9
  towns: tables/tichy-haf-towns.csv   # Akbou is supplied through the pumps, and the towns with no tank by future offtakes

economics: {currency: DA, interest: 8 %, life: 15 years, energy_price: 4.67, pipe_prices: tables/tichy-haf-prices.csv}
laying: {cover: 1 m, bedding: 0.15 m}

# Each tank's level is the one that the study computes with: Akbou's lowest water, for the pumps, and elsewhere the top water.
tanks:
  dam: {floor: 260 m, depth: 45 m, level: 45 m, volume: 147 hm3}                      # floor assumed
  plant-inlet: {floor: 223.8 m, depth: 6.2 m, level: 6.2 m, volume: 12600 m3}
  plant-outlet: {floor: 219.8 m, depth: 4 m, level: 4 m, volume: 12600 m3, inflow: 120000 m3/d}   # depth assumed
  akbou: {floor: 200.3 m, depth: 6 m, level: 0.72 m, volume: 1000 m3, fire_reserve: 120 m3}
  ouzellaguen: {floor: 180.3 m, depth: 6 m, level: 6 m, volume: 1000 m3, fire_reserve: 120 m3}
  sidi-aich: {floor: 163.3 m, depth: 6 m, level: 6 m, volume: 1500 m3, fire_reserve: 120 m3}
  timezrit: {floor: 151.3 m, depth: 6 m, level: 6 m, volume: 1500 m3, fire_reserve: 120 m3}
  el-kseur: {floor: 128.3 m, depth: 6 m, level: 6 m, volume: 1000 m3, fire_reserve: 120 m3}
  amizour: {floor: 124.59 m, depth: 6 m, level: 6 m, volume: 1200 m3, fire_reserve: 120 m3}
  bejaia: {floor: 128.2 m, depth: 6 m, level: 6 m, volume: 3200 m3, fire_reserve: 120 m3}
  sr1: {floor: 242 m, depth: 6 m, level: 6 m, volume: 1000 m3, fire_reserve: 120 m3, outflow: 15.46 l/s, pattern: 50000_to_100000}   # assumed
  sr2: {floor: 294 m, depth: 6 m, level: 6 m, volume: 1000 m3, fire_reserve: 120 m3, outflow: 33.14 l/s, pattern: 50000_to_100000}   # assumed
  ex-caserne: {floor: 368 m, depth: 6 m, level: 6 m, volume: 1000 m3, fire_reserve: 120 m3, outflow: 27.9 l/s, pattern: 50000_to_100000}   # assumed
  sidi-ali: {floor: 447.34 m, depth: 6 m, level: 6 m, volume: 1000 m3, fire_reserve: 120 m3, outflow: 49.5 l/s, pattern: 50000_to_100000}   # assumed

# The demands are the future offtakes, assumed so as to close the printed balance.
junctions:
  tee-akbou: {level: 173.8 m}
  tee-ouzellaguen: {level: 129.37 m, demand: 43 l/s}
  tee-sidi-aich: {level: 137.01 m, demand: 139 l/s}
  tee-timezrit: {level: 61.1 m, demand: 3 l/s}
  tee-el-kseur: {level: 42.29 m, demand: 96 l/s}
  tee-amizour: {level: 34.03 m}

# The curves are assumed parabolas through the two printed points of each pump. The motors are as printed.
# The vessels' shells are as printed; the air in them and the suction fittings are assumed.
stations:
  Piton-1:   # Caprari PM80/5A
    suction: {tank: akbou, bore: 200 mm, length: 50 m, loss: 1}
    axis: 200.29 m
    pumps:
      duty: 2
      standby: 1
      speed: 1450 rpm
      motor: 11 kW
      npsh_margin: 0.3 m
      curve: [[0.00 l/s, 83.51 m], [5.60 l/s, 82.89 m, 31.8 %], [11.20 l/s, 81.03 m, 54.4 %], [16.80 l/s, 77.92 m, 68.1 %],
        [22.40 l/s, 73.58 m, 72.6 %, 1.44 m], [25.76 l/s, 70.38 m, 71.0 %], [29.12 l/s, 66.73 m, 66.1 %], [33.60 l/s, 61.17 m, 54.4 %]]
    air_vessel: {volume: 1.1 m3, air: 0.55 m3, bladder: yes}
  SR1-pumps:   # Caprari HMU40-2/5B
    suction: {tank: sr1, bore: 150 mm, length: 50 m, loss: 1}
    axis: 247.55 m
    pumps:
      duty: 2
      standby: 1
      speed: 2900 rpm
      motor: 15 kW
      npsh_margin: 0.3 m
      curve: [[0.00 l/s, 177.32 m], [3.75 l/s, 175.42 m, 31.0 %], [7.50 l/s, 169.73 m, 53.1 %], [11.25 l/s, 160.25 m, 66.4 %],
        [15.00 l/s, 146.97 m, 70.8 %, 2.02 m], [17.25 l/s, 137.18 m, 69.2 %], [19.50 l/s, 126.03 m, 64.4 %], [22.50 l/s, 109.04 m, 53.1 %]]
    air_vessel: {volume: 0.3 m3, air: 0.15 m3, bladder: yes}
  Piton-2:   # Caprari PM100/8A
    suction: {tank: akbou, bore: 280 mm, length: 50 m, loss: 1}
    axis: 199.87 m
    pumps:
      duty: 2
      standby: 1
      speed: 1450 rpm
      motor: 45 kW
      npsh_margin: 0.3 m
      curve: [[0.00 l/s, 174.73 m], [10.42 l/s, 172.91 m, 32.9 %], [20.83 l/s, 167.45 m, 56.5 %], [31.25 l/s, 158.35 m, 70.6 %],
        [41.67 l/s, 145.61 m, 75.3 %, 1.94 m], [47.92 l/s, 136.22 m, 73.6 %], [54.17 l/s, 125.52 m, 68.5 %], [62.50 l/s, 109.21 m, 56.5 %]]
    air_vessel: {volume: 1.8 m3, air: 0.9 m3, bladder: yes}
  SR2-pumps:   # Caprari HMU50-2/5C
    suction: {tank: sr2, bore: 200 mm, length: 50 m, loss: 1}
    axis: 298.84 m
    pumps:
      duty: 2
      standby: 1
      speed: 2900 rpm
      motor: 37 kW
      npsh_margin: 0.3 m
      curve: [[0.00 l/s, 223.67 m], [6.76 l/s, 220.37 m, 31.1 %], [13.53 l/s, 210.5 m, 53.2 %], [20.29 l/s, 194.04 m, 66.6 %],
        [27.05 l/s, 171.0 m, 71.0 %, 2.24 m], [31.11 l/s, 154.02 m, 69.4 %], [35.17 l/s, 134.66 m, 64.6 %], [40.58 l/s, 105.17 m, 53.2 %]]
    air_vessel: {volume: 0.4 m3, air: 0.2 m3, bladder: yes}

# Walls are class K9. The study chooses no pressure class; 40 bar is assumed.
mains:
  reach-1:
    <<: &iron {material: ductile_iron, roughness: 1.4 mm, fittings: 15 %, allowable_pressure: 40 bar}
    from: dam
    to: plant-inlet
    length: 13060 m
    bore: 1500 mm
    wall: 18 mm
    flow: 3905 l/s
  reach-2:
    <<: *iron
    from: plant-outlet
    to: tee-akbou
    length: 3884 m
    bore: 1100 mm
    wall: 14.4 mm
    flow: 1255 l/s
  reach-3:
    <<: *iron
    from: tee-akbou
    to: akbou
    length: 543 m
    bore: 300 mm
    wall: 7.2 mm
    flow: 126 l/s
  reach-4:
    <<: *iron
    from: tee-akbou
    to: tee-ouzellaguen
    length: 12067 m
    bore: 1100 mm
    wall: 14.4 mm
    flow: 1129 l/s
  reach-5:
    <<: *iron
    from: tee-ouzellaguen
    to: ouzellaguen
    length: 1005 m
    bore: 250 mm
    wall: 6.75 mm
    flow: 42 l/s
  reach-6:
    <<: *iron
    from: tee-ouzellaguen
    to: tee-sidi-aich
    length: 11625 m
    bore: 1100 mm
    wall: 14.4 mm
    flow: 1044 l/s
  reach-7:
    <<: *iron
    from: tee-sidi-aich
    to: sidi-aich
    length: 321 m
    bore: 250 mm
    wall: 6.75 mm
    flow: 80 l/s
  reach-8:
    <<: *iron
    from: tee-sidi-aich
    to: tee-timezrit
    length: 10439 m
    bore: 1100 mm
    wall: 14.4 mm
    flow: 825 l/s
  reach-9:
    <<: *iron
    from: tee-timezrit
    to: timezrit
    length: 820 m
    bore: 250 mm
    wall: 6.75 mm
    flow: 60 l/s
  reach-10:
    <<: *iron
    from: tee-timezrit
    to: tee-el-kseur
    length: 8303.8 m
    bore: 1000 mm
    wall: 13.5 mm
    flow: 762 l/s
  reach-11:
    <<: *iron
    from: tee-el-kseur
    to: el-kseur
    length: 2648 m
    bore: 250 mm
    wall: 6.75 mm
    flow: 52 l/s
  reach-12:
    <<: *iron
    from: tee-el-kseur
    to: tee-amizour
    length: 819 m
    bore: 900 mm
    wall: 12.6 mm
    flow: 614 l/s
  reach-13:
    <<: *iron
    from: tee-amizour
    to: amizour
    length: 5389 m
    bore: 300 mm
    wall: 7.2 mm
    flow: 62 l/s
  reach-14:
    <<: *iron
    from: tee-amizour
    to: bejaia
    length: 19550 m
    bore: 900 mm
    wall: 12.6 mm
    flow: 552 l/s
    valve: {kind: linear, bore: 900 mm, loss_open: 157, stroke: 49.7 s}   # timed on the printed return time; loss_open holds the design flow
  sp-sr1:
    <<: *iron
    from: Piton-1
    to: sr1
    length: 2882 m
    bore: 250 mm
    wall: 6.8 mm
    flow: 43.36 l/s
  sr1-ex-caserne:
    <<: *iron
    from: SR1-pumps
    to: ex-caserne
    length: 1510 m
    bore: 200 mm
    wall: 6.3 mm
    flow: 27.9 l/s
  sp-sr2:
    <<: *iron
    from: Piton-2
    to: sr2
    length: 4114 m
    bore: 300 mm
    wall: 7.2 mm
    flow: 82.64 l/s
  sr2-sidi-ali:
    <<: *iron
    from: SR2-pumps
    to: sidi-ali
    length: 1310 m
    bore: 250 mm
    wall: 6.8 mm
    flow: 49.5 l/s
