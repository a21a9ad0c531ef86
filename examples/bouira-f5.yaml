# Borehole F5 of the Bouira supply (Zerara and Mazouzi, 1983), corrected so that it can be run safely.
# Lines marked "assumed" are not in the study; those marked "corrected" depart from it.
format: 1
name: Bouira borehole F5

boreholes:
  F5: {static_level: 560.59 m, dynamic_level: 518.59 m, yield: 15 l/s, bottom: 437.59 m, bore: 444.5 mm, submergence: 2.67 m}

tanks:
  RM: {floor: 637 m, depth: 3 m, volume: 480 m3, level: 2.5 m, outflow: 12 l/s}   # shape and outflow assumed

stations:
  F5-pump:
    suction: {tank: F5}
    axis: 508 m                                    # assumed
    riser: {bore: 100 mm, length: 80 m, loss: 3}   # assumed
    pumps:
      duty: 1
      standby: 1
      speed: 2900 rpm
      motor: 37 kW
      starter: soft                                # corrected: there is no motorised valve
      curve:                                       # corrected: 85 % of the head, since the chosen pump drew more than the yield. Shape and npshr assumed
        - {flow: 0 l/s,     head: 177 m}
        - {flow: 7.5 l/s,   head: 167 m, efficiency: 57 %,   npshr: 2.5 m}
        - {flow: 11.25 l/s, head: 155 m, efficiency: 71 %,   npshr: 3.2 m}
        - {flow: 15 l/s,    head: 137 m, efficiency: 75.8 %, npshr: 4.2 m}
        - {flow: 17.25 l/s, head: 124 m, efficiency: 74 %,   npshr: 5.2 m}
        - {flow: 19.5 l/s,  head: 110 m, efficiency: 69 %,   npshr: 6.5 m}
        - {flow: 24 l/s,    head: 74 m,  efficiency: 52 %,   npshr: 9.5 m}
    air_vessel:
      volume: 2 m3
      air: 1 m3
      surface: 589.6 m
      diameter: 0.8 m                              # assumed
      exponent: 1.4
      nozzle: {bore: 40 mm, loss_out: 1.05, loss_in: 3.4}
    control:
      far_level: low_flow                          # the study's second scheme: a float valve at RM, and no pilot wire
      retry: 30 min                                # assumed
    sensors:
      flow_pulse: 1 l                              # assumed: a pulse output beside the loop

mains:
  F5-RM:
    from: F5-pump
    to: RM
    length: 3152 m
    bore: 150 mm
    wall: 5 mm
    material: steel
    roughness: 0.4 mm
    fittings: 15 %
    allowable_pressure: 25 bar                     # assumed
    profile: [[0 m, 587 m], [2700 m, 612 m], [3152 m, 635 m]]   # assumed
