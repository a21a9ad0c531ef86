# The complementary water supply of Bouira, as printed by Zerara and Mazouzi (1983, ENP), faults included.
# Figures are the study's, except those marked "assumed". Levels outside the F2 to R1 branch are assumed, keeping the printed lifts.
format: 1
name: "Bouira: complementary water supply"
credit: After Zerara and Mazouzi, 1983, ENP

design: {min_velocity: 0.5 m/s, max_velocity: 2 m/s, efficiency: 75 %}

demand:
  census: 1977
  horizon: 2005
  growth: 3.6 %
  migration: 1.5 %
  allowance: 160 l/d
  losses: 20 %
  margin: 24 %
  peak_hour: 2.4
  pattern: dupont
  towns:
    - {name: Bouira, population: 22412}     # shared among the tanks as their outflows

economics:
  currency: DA
  interest: 8 %
  life: 30 years
  energy_price: 0.19                        # the study's mean of a three-band tariff and its monthly charges
  pipe_prices: [[100 mm, 147.31], [150 mm, 184.93], [200 mm, 229.56], [250 mm, 267.22],
    [300 mm, 333.07], [350 mm, 437.6], [400 mm, 500.44], [500 mm, 628.45]]

laying: {allowable_stress: 120 MPa, current_density: 0.5 mA/m2}   # both assumed

# Each tank is full, at its printed delivery level. The sumps' shapes are assumed. An inflow is an existing source.
tanks:
  RA: {floor: 558.8 m, depth: 3 m, level: 3 m, volume: 180 m3}
  RM: {floor: 636.5 m, depth: 3 m, level: 3 m, volume: 480 m3, inflow: 43 l/s}
  BR_FSZ: {floor: 549 m, depth: 3 m, level: 3 m, volume: 190 m3, inflow: 23 l/s}
  R4: {floor: 539.5 m, depth: 3 m, level: 3 m, volume: 212 m3}
  BR_F10: {floor: 550.9 m, depth: 3 m, level: 3 m, volume: 108 m3}
  R1: {floor: 613 m, depth: 8 m, level: 8 m, volume: 10202 m3, fire_reserve: 120 m3, outflow: 133 l/s}   # with R6, which it feeds
  R2: {floor: 592 m, depth: 8 m, level: 8 m, volume: 6330 m3, outflow: 71 l/s}
  R7: {floor: 592 m, depth: 8 m, level: 8 m, volume: 2812 m3, fire_reserve: 120 m3, outflow: 30 l/s}
  R3: {floor: 597 m, depth: 3 m, level: 3 m, volume: 270 m3, inflow: 7 l/s, outflow: 7 l/s}              # size assumed

boreholes:
  F1: {static_level: 539 m, dynamic_level: 474 m, bottom: 333 m, yield: 6 l/s, bore: 340 mm}
  F2: {static_level: 533 m, dynamic_level: 473 m, bottom: 383 m, yield: 23 l/s, bore: 444 mm}
  F3: {static_level: 539 m, dynamic_level: 482 m, bottom: 389 m, yield: 15 l/s, bore: 340 mm}
  F4: {static_level: 539.5 m, dynamic_level: 499.5 m, bottom: 409.5 m, yield: 12 l/s, bore: 340 mm}
  F5: {static_level: 560.59 m, dynamic_level: 518.59 m, bottom: 437.59 m, yield: 15 l/s, bore: 444 mm}
  F7: {static_level: 517 m, dynamic_level: 447 m, bottom: 380 m, yield: 25 l/s, bore: 340 mm}
  F8: {static_level: 532.6 m, dynamic_level: 510 m, bottom: 453 m, yield: 30 l/s, bore: 356 mm}
  F9: {static_level: 536.3 m, dynamic_level: 530.7 m, bottom: 491.5 m, yield: 15 l/s, bore: 340 mm}
  F10: {static_level: 536.85 m, dynamic_level: 523.19 m, bottom: 483.4 m, yield: 15 l/s, bore: 244 mm}
  FS: {static_level: 514.5 m, dynamic_level: 499.5 m, bottom: 489.5 m, yield: 12 l/s, bore: 444 mm}

junctions:
  J: {level: 538 m}

# The catalogue curves are lost. These are assumed parabolas through the printed duties, except RA's points from 45.8 to 50.3 l/s.
# The pumps' levels are assumed too. Nozzle losses are the study's chart readings, restated on the velocity in the nozzle.
stations:
  P_F1:   # Jeumont-Schneider 8030R7 GA25
    suction: {tank: F1}
    axis: 454 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 102.58 m], [3 l/s, 97.45 m, 49.5 %], [4.5 l/s, 91.04 m, 61.9 %],
        [6 l/s, 82.06 m, 66.0 %], [6.9 l/s, 75.44 m, 64.5 %], [7.8 l/s, 67.9 m, 60.1 %]]
    air_vessel: {volume: 0.2 m3, air: 0.1 m3, surface: 540 m, exponent: 1.4, nozzle: {bore: 25 mm, loss_out: 1.02, loss_in: 3.32}}
  P_F2:   # Jeumont-Schneider 12100R4C GA40
    suction: {tank: F2}
    axis: 453 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 118 m], [11.5 l/s, 112.05 m, 57.0 %], [17.25 l/s, 104.61 m, 71.3 %],
        [23 l/s, 94.19 m, 76.0 %], [26.45 l/s, 86.52 m, 74.3 %], [29.9 l/s, 77.77 m, 69.2 %]]
    air_vessel: {volume: 1.5 m3, air: 1 m3, surface: 534 m, exponent: 1.4, nozzle: {bore: 50 mm, loss_out: 1.14, loss_in: 3.64}}
  P_F3:   # Jeumont-Schneider 12055R3 GA30
    suction: {tank: F3}
    axis: 462 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 124.39 m], [7.5 l/s, 117.4 m, 56.8 %], [11.25 l/s, 108.66 m, 71.1 %],
        [15 l/s, 96.42 m, 75.8 %], [17.25 l/s, 87.4 m, 74.1 %], [19.5 l/s, 77.12 m, 69.0 %]]
    air_vessel: {volume: 1 m3, air: 0.5 m3, surface: 540 m, exponent: 1.4, nozzle: {bore: 40 mm, loss_out: 1.05, loss_in: 3.40}}   # air and nozzle assumed
  P_F4:   # Jeumont-Schneider 12055R2 TA20
    suction: {tank: F4}
    axis: 479.5 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 82.93 m], [6 l/s, 79.95 m, 54.2 %], [9 l/s, 76.22 m, 67.8 %],
        [12 l/s, 71.01 m, 72.3 %], [13.8 l/s, 67.16 m, 70.7 %], [15.6 l/s, 62.78 m, 65.8 %]]
    air_vessel: {volume: 0.15 m3, air: 0.1 m3, surface: 560.5 m, exponent: 1.4, nozzle: {bore: 40 mm, loss_out: 0.89, loss_in: 3.10}}
  P_F5:   # Jeumont-Schneider 12055R5 GA50
    suction: {tank: F5}
    axis: 498.59 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 207.32 m], [7.5 l/s, 195.67 m, 56.8 %], [11.25 l/s, 181.11 m, 71.1 %],
        [15 l/s, 160.72 m, 75.8 %], [17.25 l/s, 145.69 m, 74.1 %], [19.5 l/s, 128.57 m, 69.0 %]]
    air_vessel: {volume: 2 m3, air: 1 m3, surface: 589.59 m, exponent: 1.4, nozzle: {bore: 40 mm, loss_out: 1.05, loss_in: 3.40}}
  P_FS:   # Jeumont-Schneider 12055R4 GA40
    suction: {tank: FS}
    axis: 490.5 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 165.86 m], [6 l/s, 159.89 m, 54.6 %], [9 l/s, 152.44 m, 68.2 %],
        [12 l/s, 142 m, 72.8 %], [13.8 l/s, 134.3 m, 71.2 %], [15.6 l/s, 125.54 m, 66.2 %]]
    air_vessel: {volume: 0.9 m3, air: 0.5 m3, surface: 521 m, exponent: 1.4, nozzle: {bore: 40 mm, loss_out: 0.80, loss_in: 2.96}}
  P_F7:   # Jeumont-Schneider 12100RM HA130
    suction: {tank: F7}
    axis: 427 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 251.2 m], [12.5 l/s, 238.64 m, 56.6 %], [18.75 l/s, 222.94 m, 70.8 %],
        [25 l/s, 200.96 m, 75.5 %], [28.75 l/s, 184.76 m, 73.8 %], [32.5 l/s, 166.29 m, 68.7 %]]
    air_vessel: {volume: 2 m3, air: 1.2 m3, surface: 532 m, exponent: 1.4, nozzle: {bore: 55 mm, loss_out: 0.79, loss_in: 2.92}}
  P_F8:   # Jeumont-Schneider 12140R2e GA30
    suction: {tank: F8}
    axis: 490 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 54.33 m], [15 l/s, 51.61 m, 54.0 %], [22.5 l/s, 48.21 m, 67.5 %],
        [30 l/s, 43.46 m, 72.0 %], [34.5 l/s, 39.96 m, 70.4 %], [39 l/s, 35.96 m, 65.5 %]]
    air_vessel: {volume: 0.3 m3, air: 0.2 m3, surface: 539 m, exponent: 1.4, nozzle: {bore: 55 mm, loss_out: 0.78, loss_in: 2.90}}
  P_F9:   # Jeumont-Schneider 12055R2 TA20
    suction: {tank: F9}
    axis: 510.7 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 82.93 m], [7.5 l/s, 78.27 m, 56.8 %], [11.25 l/s, 72.45 m, 71.1 %],
        [15 l/s, 64.3 m, 75.8 %], [17.25 l/s, 58.29 m, 74.1 %], [19.5 l/s, 51.45 m, 69.0 %]]
  P_F10:   # assumed
    suction: {tank: F10}
    axis: 503.19 m
    pumps:
      standby: 1
      speed: 2900 rpm
      curve: [[0 l/s, 40 m], [7.5 l/s, 38 m, 56.2 %], [11.25 l/s, 35.5 m, 70.3 %],
        [15 l/s, 32 m, 75.0 %], [17.25 l/s, 29.42 m, 73.3 %], [19.5 l/s, 26.48 m, 68.2 %]]
  P_BR_F10:   # Jeumont-Schneider 80NM2
    suction: {tank: BR_F10}
    axis: 550.9 m
    pumps:
      standby: 1
      speed: 2950 rpm
      curve: [[0 l/s, 97.5 m], [15 l/s, 92.62 m, 52.9 %], [22.5 l/s, 86.51 m, 66.1 %],
        [30 l/s, 77.97 m, 70.5 %], [34.5 l/s, 71.67 m, 68.9 %], [39 l/s, 64.49 m, 64.2 %]]
    air_vessel: {volume: 3 m3, air: 1.9 m3, surface: 552.9 m, exponent: 1.4, nozzle: {bore: 55 mm, loss_out: 0.78, loss_in: 2.88}}
  P_R4:   # Jeumont-Schneider 150NM2
    suction: {tank: R4}
    axis: 539.5 m
    pumps:
      standby: 1
      speed: 1450 rpm
      curve: [[0 l/s, 76.46 m], [29.5 l/s, 72.64 m, 56.6 %], [44.25 l/s, 67.86 m, 70.8 %],
        [59 l/s, 61.17 m, 75.5 %], [67.85 l/s, 56.24 m, 73.8 %], [76.7 l/s, 50.62 m, 68.7 %]]
    air_vessel: {volume: 0.5 m3, air: 0.4 m3, surface: 540.5 m, exponent: 1.4, nozzle: {bore: 80 mm, loss_out: 1.02, loss_in: 3.44}}
  P_RA:   # Jeumont-Schneider 100NM3
    suction: {tank: RA}
    axis: 558.8 m
    pumps:
      standby: 1
      speed: 2950 rpm
      curve: [[0 l/s, 135 m], [20 l/s, 131 m, 47.5 %], [35 l/s, 121 m, 67.5 %],
        [45.8 l/s, 106.01 m, 73.7 %], [48.2 l/s, 97.07 m, 74.1 %], [50.3 l/s, 89.45 m, 74.2 %], [55 l/s, 70 m, 73.5 %]]
    air_vessel: {volume: 4.5 m3, air: 3 m3, surface: 560.8 m, exponent: 1.4, nozzle: {bore: 65 mm, loss_out: 1.01, loss_in: 3.32}}

# The long profiles are lost, so each main is assumed straight, from the ground at its start. The study gives no rating; 25 bar is assumed.
mains:
  F5-RM:
    <<: &steel {material: steel, wall: 5 mm, roughness: 0.4 mm, fittings: 15 %, allowable_pressure: 25 bar}
    from: P_F5
    to: RM
    length: 3152 m
    bore: 150 mm
    flow: 15 l/s
    profile: [[0 m, 586.59 m], [3152 m, 636.5 m]]
  F7-RM:
    <<: *steel
    from: P_F7
    to: RM
    length: 1857 m
    bore: 200 mm
    flow: 25 l/s
    profile: [[0 m, 529 m], [1857 m, 636.5 m]]
  F1-R4:
    <<: *steel
    from: P_F1
    to: R4
    length: 1328 m
    bore: 100 mm
    flow: 6 l/s
    profile: [[0 m, 538 m], [1328 m, 539.5 m]]
  R4-R2:
    <<: *steel
    from: P_R4
    to: R2
    length: 224 m
    bore: 300 mm
    flow: 59 l/s
  FS-R2:
    <<: *steel
    from: P_FS
    to: R2
    length: 1232 m
    bore: 150 mm
    flow: 12 l/s
    profile: [[0 m, 518.5 m], [1232 m, 592 m]]
  F9-BR_F10:
    <<: *steel
    from: P_F9
    to: BR_F10
    length: 2340 m
    bore: 150 mm
    flow: 15 l/s
    profile: [[0 m, 555 m], [2340 m, 550.9 m]]
  BR_F10-R7:
    <<: *steel
    from: P_BR_F10
    to: R7
    length: 3000 m
    bore: 200 mm
    flow: 30 l/s
  F8-BR_FSZ:
    <<: *steel
    from: P_F8
    to: BR_FSZ
    length: 224 m
    bore: 200 mm
    flow: 30 l/s
    profile: [[0 m, 537 m], [224 m, 549 m]]
  F4-RA:
    <<: *steel
    from: P_F4
    to: RA
    length: 230 m
    bore: 150 mm
    flow: 12 l/s
    profile: [[0 m, 558.5 m], [230 m, 558.8 m]]
  F2-J:
    <<: *steel
    from: P_F2
    to: J
    length: 118 m
    bore: 200 mm
    flow: 23 l/s
    profile: [[0 m, 532 m], [118 m, 538 m]]
  F3-J:
    <<: *steel
    from: P_F3
    to: J
    length: 450 m
    bore: 150 mm
    flow: 15 l/s
    profile: [[0 m, 538 m], [450 m, 538 m]]
  J-RA:
    <<: *steel
    from: J
    to: RA
    length: 1450 m
    bore: 250 mm
    flow: 38 l/s
  RA-RM:
    <<: *steel
    from: P_RA
    to: RM
    length: 3400 m
    bore: 250 mm
    flow: 50 l/s
  BR_FSZ-R4:
    <<: *steel
    from: BR_FSZ
    to: R4
    length: 2030 m
    bore: 300 mm
    flow: 53 l/s
    valve: {kind: linear, bore: 300 mm, loss_open: 159, stroke: 14.2 s}   # the printed closing time; loss_open holds the design flow
  RM-R1:
    <<: *steel
    from: RM
    to: R1
    length: 4305 m
    bore: 400 mm
    flow: 133 l/s
    valve: {kind: linear, bore: 400 mm, loss_open: 72, stroke: 24.1 s}   # the printed closing time; loss_open holds the design flow
  F10-BR_F10: {<<: *steel, from: P_F10, to: BR_F10, length: 20 m, bore: 150 mm, flow: 15 l/s, profile: [[0 m, 549 m], [20 m, 550.9 m]]}   # assumed: the sump is at the wellhead
