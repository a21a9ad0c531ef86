# A borehole that fills a village's water tower. The figures are invented: replace them with yours.
# Only the pump's shut-off head and duty point are known, and nothing can shape its flow.
# Levels are above datum, except a tank's "level", which is the depth of water in it.
format: 1
name: Village borehole
water: {temperature: 12 C}

boreholes:
  # The water stands at static_level at rest, and at dynamic_level while the yield is drawn.
  well: {static_level: 80 m, dynamic_level: 68 m, yield: 20 m3/h, bore: 150 mm, bottom: 30 m}

tanks:
  tower: {floor: 135 m, depth: 4 m, volume: 100 m3, level: 2.5 m, outflow: 8 m3/h}

stations:
  village:
    suction: {tank: well}
    axis: 55 m                                     # where the pump hangs
    riser: {bore: 65 mm, length: 45 m, loss: 4}    # loss is the sum of the fittings' K values
    pumps:
      starter: direct                              # direct, soft or variable
      motor: 5.5 kW
      curve: [[0 m3/h, 112 m], [17 m3/h, 81 m]]    # flow and head; add the maker's other points when you have them
    control: {far_level: floats}                   # two floats in the tower, on a pilot wire

mains:
  rising:
    from: village
    to: tower
    length: 2000 m
    bore: 96.8 mm
    wall: 6.6 mm
    material: hdpe
    allowable_pressure: 10 bar                     # surge included
    profile: [[0 m, 99 m], [1980 m, 112 m], [2000 m, 135 m]]   # chainage and level
