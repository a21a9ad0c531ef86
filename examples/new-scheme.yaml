# An invented scheme with no bore, tank volume, pump or vessel in it: `pumpctl design` sizes them all.
format: 1
name: A new scheme for two towns

design: {hours: 20 h}

demand:
  census: 2020
  horizon: 2050
  growth: 1.5 %
  allowance: 150 l/d
  losses: 20 %
  peak_day: 1.3
  towns:
    - {name: Upper town, population: 6500, at: hill}
    - {name: Lower town, population: 4200, at: valley, production: 300 m3/d}

economics: {currency: DA, interest: 8 %, life: 30 years, energy_price: 4.67, pipe_prices: tables/tichy-haf-prices.csv}
pump_catalogue: tables/pumps.csv

tanks:
  sump: {floor: 100 m, depth: 4 m, inflow: 45 l/s}
  hill: {floor: 185 m, depth: 5 m, fire_reserve: 120 m3}
  valley: {floor: 150 m, depth: 4 m, fire_reserve: 120 m3}

stations:
  intake:
    suction: {tank: sump, bore: 250 mm, length: 10 m, loss: 3}
    axis: 99.5 m
    pumps: {duty: 1, standby: 1}
    valve: {kind: butterfly, bore: 200 mm, stroke: 40 s}

mains:
  rising:
    from: intake
    to: hill
    length: 2800 m
    material: ductile_iron
    fittings: 10 %
    allowable_pressure: 16 bar
    profile: [[0 m, 99 m], [700 m, 128 m], [1200 m, 119 m], [2200 m, 158 m], [2800 m, 184 m]]
  gravity:
    from: hill
    to: valley
    length: 4100 m
    material: ductile_iron
    fittings: 10 %
    allowable_pressure: 16 bar
    profile: [[0 m, 184 m], [1500 m, 131 m], [2600 m, 152 m], [3300 m, 138 m], [4100 m, 149 m]]
