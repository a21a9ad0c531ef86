# A sewage lift station. The figures are invented: replace them with yours.
# Its main ends in a manhole, open to the air. Here it is stopping that spills.
# Levels are above datum, except those in a tank, which are depths of water.
format: 1
name: Sewage lift

tanks:
  wetwell: {floor: 10 m, depth: 4 m, volume: 18 m3, level: 1.2 m, inflow: 9 l/s}   # depth is to the overflow

outfalls:
  manhole: {level: 23.5 m}

stations:
  lift:
    suction: {tank: wetwell}
    axis: 10.2 m
    riser: {bore: 100 mm, length: 5 m, loss: 4}    # loss is the sum of the fittings' K values
    pumps:
      duty: 1
      standby: 1
      speed: 1460 rpm
      motor: 9 kW
      starts_per_hour: 15
      # Flow, head, efficiency and NPSH required.
      curve: [[0 l/s, 27 m], [10 l/s, 24 m, 50 %, 2.5 m], [22 l/s, 20 m, 70 %, 2.8 m], [40 l/s, 13 m, 66 %, 4.5 m]]
    air_vessel: {volume: 1 m3, air: 0.5 m3, bladder: yes}
    control: {mode: suction_level, start_levels: [1.7 m], stop_levels: [0.9 m]}
    sensors: {without: [suction_pressure, pump_pressure, vessel_level]}

mains:
  force:
    from: lift
    to: manhole
    length: 600 m
    bore: 158.6 mm
    wall: 10.7 mm
    material: hdpe
    roughness: 0.3 mm
    allowable_pressure: 10 bar                     # surge included
    profile: [[0 m, 13 m], [600 m, 23.5 m]]        # chainage and level
