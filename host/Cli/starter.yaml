# A booster that lifts water from a sump to a reservoir. The figures are made up: replace them with yours.
# Every quantity carries its unit. Levels are above datum, except a tank's "level", which is the depth of water in it.
# Inside { } and [ ], write decimals with a point. Then try: pumpctl check, design, surge, settings and bench.
format: 1
name: My pumping station
water: {temperature: 15 C}

tanks:
  sump: {floor: 100 m, depth: 4 m, volume: 300 m3, level: 3 m, inflow: 40 l/s}
  reservoir: {floor: 160 m, depth: 5 m, volume: 1000 m3, level: 3 m, outflow: 35 l/s}

stations:
  booster:
    suction: {tank: sump, bore: 300 mm, length: 10 m, loss: 3}   # loss is the sum of the fittings' K values
    axis: 99.5 m                  # the level of the pumps' inlets
    pumps:
      duty: 1
      standby: 1
      speed: 2950 rpm
      starter: direct             # direct, soft or variable
      curve:                      # one pump at rated speed, from its catalogue; or the name of a CSV file
        - {flow: 0 l/s,  head: 92 m}
        - {flow: 20 l/s, head: 89 m, efficiency: 52 %, npshr: 2.2 m}
        - {flow: 40 l/s, head: 79 m, efficiency: 75 %, npshr: 3.1 m}
        - {flow: 50 l/s, head: 71 m, efficiency: 78 %, npshr: 3.9 m}
        - {flow: 65 l/s, head: 56 m, efficiency: 70 %, npshr: 5.8 m}
    # The motorised valve after each pump, and its travel time at full speed. Remove it if there is none.
    valve: {kind: butterfly, bore: 200 mm, stroke: 60 s}
    # "air" is with the duty pumps running. Leave out "volume" and "air" for 'pumpctl design' to size the vessel.
    air_vessel:
      volume: 3 m3
      air: 1.5 m3
      nozzle: {bore: 80 mm, loss_out: 1, loss_in: 3}
    # Set points are derived, and these are the defaults. The schema lists all the other keys.
    control:
      mode: far_level             # or suction_level; with drives, pressure or flow
      far_level: probe            # or floats, relayed, low_flow, high_pressure

mains:
  rising:
    from: booster
    to: reservoir
    length: 2500 m
    bore: 250 mm
    wall: 6.8 mm
    material: ductile_iron
    roughness: 0.1 mm
    fittings: 10 %                # added to friction
    allowable_pressure: 16 bar    # surge included
    profile: [[0 m, 99 m], [2000 m, 135 m], [2500 m, 158 m]]   # chainage and level; or the name of a CSV file
