# The village borehole, with a probe in its tower and a plan.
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
    control: {far_level: probe, plan: yes}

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

economics:
  interest: 8 %
  life: 30 years
  tariff:
    - {from: '6:00', hours: 11 h, price: 0.0981}
    - {from: '17:00', hours: 4 h, price: 0.4735}
    - {from: '21:00', hours: 1.5 h, price: 0.0981}
    - {from: '22:30', hours: 7.5 h, price: 0.0248}
