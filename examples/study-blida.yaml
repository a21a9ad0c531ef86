# Water supply and drainage of the Blida industrial zone, as printed by Taiebi and Yahia (1984, ENP), faults included.
# Figures are the study's, except those marked "assumed".
format: 1
name: "Blida industrial zone: water supply, drainage and the Oued Yakout channel"
credit: After Taiebi and Yahia, 1984, ENP

design: {min_velocity: 0.5 m/s, max_velocity: 1 m/s}

demand:
  losses: 20 %
  margin: 30 %
  peak_hour: 2.4
  estates:
    - {name: Industrial zone, area: 140 ha, allowance: 30 m3/ha/d}   # the study sizes its loops on the smaller draws at the junctions
  fires: [[N3, 17 l/s], [N16, 17 l/s]]                               # their places are inferred from the loop flows

laying: {cover: 0.9 m, bedding: 0.15 m, clearance: 0.3 m, wall_angle: 60 deg}

tanks:
  R: {floor: 241.7 m, depth: 5 m, level: 0 m, volume: 10000 m3}   # the public reservoir, taken empty; its size is assumed

junctions:
  A: {level: 198.8 m, demand: 166.326 l/s}   # the difference between the two trunk flows
  N1: {level: 198.4 m, demand: 0.924 l/s}
  N2: {level: 204 m, demand: 2.18 l/s}
  N3: {level: 203.4 m, demand: 1.88 l/s}
  N4: {level: 203.2 m, demand: 2.42 l/s}
  N5: {level: 198.4 m, demand: 0.98 l/s}
  N6: {level: 195.6 m, demand: 2.82 l/s}
  N7: {level: 190.8 m, demand: 5.09 l/s}
  N8: {level: 188.2 m, demand: 5.81 l/s}
  N9: {level: 185.8 m, demand: 6.46 l/s}
  N10: {level: 191 m, demand: 5.27 l/s}
  N11: {level: 193.5 m, demand: 4.44 l/s}
  N12: {level: 200.3 m, demand: 10.24 l/s}
  N13: {level: 203 m, demand: 11.4 l/s}
  N14: {level: 183.8 m, demand: 2.57 l/s}
  N15: {level: 183.5 m, demand: 4.13 l/s}
  N16: {level: 182.9 m, demand: 12.4 l/s}
  N17: {level: 184.2 m, demand: 2.66 l/s}

# The loops take the 1 mm of the trunk mains, and their printed lengths already allow for fittings. The 10 bar rating is assumed.
mains:
  R-A: {<<: &steel {material: steel, roughness: 1 mm, allowable_pressure: 10 bar}, from: R, to: A, length: 1638 m, bore: 600 mm, fittings: 15 %}
  A-1: {<<: *steel, from: A, to: N1, length: 114 m, bore: 400 mm, fittings: 15 %}
  1-2: {<<: *steel, from: N1, to: N2, length: 232 m, bore: 300 mm}
  2-3: {<<: *steel, from: N2, to: N3, length: 218 m, bore: 300 mm}
  3-4: {<<: *steel, from: N3, to: N4, length: 152 m, bore: 300 mm}
  5-4: {<<: *steel, from: N5, to: N4, length: 218 m, bore: 150 mm}
  1-5: {<<: *steel, from: N1, to: N5, length: 108 m, bore: 250 mm}
  4-13: {<<: *steel, from: N4, to: N13, length: 36 m, bore: 300 mm}
  13-12: {<<: *steel, from: N13, to: N12, length: 130 m, bore: 300 mm}
  12-11: {<<: *steel, from: N12, to: N11, length: 330 m, bore: 250 mm}
  11-10: {<<: *steel, from: N11, to: N10, length: 195 m, bore: 250 mm}
  10-9: {<<: *steel, from: N10, to: N9, length: 140 m, bore: 250 mm}
  9-8: {<<: *steel, from: N9, to: N8, length: 437 m, bore: 150 mm}
  7-8: {<<: *steel, from: N7, to: N8, length: 196 m, bore: 150 mm}
  6-7: {<<: *steel, from: N6, to: N7, length: 220 m, bore: 150 mm}
  5-6: {<<: *steel, from: N5, to: N6, length: 124 m, bore: 150 mm}
  9-14: {<<: *steel, from: N9, to: N14, length: 235 m, bore: 150 mm}
  14-15: {<<: *steel, from: N14, to: N15, length: 292 m, bore: 150 mm}
  15-16: {<<: *steel, from: N15, to: N16, length: 166 m, bore: 150 mm}
  17-16: {<<: *steel, from: N17, to: N16, length: 96 m, bore: 150 mm}
  8-17: {<<: *steel, from: N8, to: N17, length: 168 m, bore: 150 mm}

drainage:
  storm:
    rain: 6.8 mm/min
    rain_exponent: -0.6
    duration: 30 min
    runoff: 60 %
    bed: 0.6 m
    side_slope: 1.5
    strickler: 60
    max_velocity: 5.5 m/s
    ditches: tables/blida-ditches.csv   # which drains to which is inferred from the printed areas
  channel:
    bed: 3 m
    side_slope: 1.5
    strickler: 60                       # assumed, as for the ditches
    inflow: 1.864 m3/s
    flood: 24 m3/s                      # the ten-year flood, which the study quotes and never uses
    reaches:
      - {name: D-P, length: 878 m, fall: 1.9 m, flow: 1.864 m3/s, plate: 0.3 m}
      - {name: P-Q, length: 240 m, fall: 3.6 m, flow: 5.26 m3/s, plate: 0.4 m}
      - {name: Q-F, length: 300 m, fall: 6 m, flow: 6.847 m3/s, plate: 0.4 m}
  sewers: {allowance: 30 m3/ha/d, peak_factor: 2.4, returned: 80 %, strickler: 70, reaches: tables/blida-sewers.csv}
