# Ain Kercha to Koudiat Medouar, Oued Athmania transfer (Dib, 2016, ENP), corrected so that it can be run safely.
# From the study: levels, length, flow, 5 + 1 pumps at 747 rpm, wave speed, and the NPSH at duty.
# Corrected: the pumps' head (252.5 m falls short), the pipe's rating, and a sump that holds an orderly stop.
# Assumed: the shape of the curves, the valves, the vessel's shell and nozzle, the profile, the delivery basin and all control.
# The twin DN 2000 mains are one pipe of the same area, with fittings that make up their friction.
format: 1
name: Ain Kercha station

tanks:
  sump: {floor: 775 m, depth: 6 m, volume: 90000 m3, level: 5 m, inflow: 9.76 m3/s}
  Koudiat: {floor: 1002 m, depth: 7 m, volume: 200000 m3, level: 4.9 m, outflow: 9 m3/s}

stations:
  Ain-Kercha:
    suction: {tank: sump, bore: 3500 mm, length: 30 m, loss: 1.5}
    axis: 773 m
    pumps:
      duty: 5
      standby: 1
      speed: 747 rpm
      starter: soft
      starts_per_hour: 2
      min_flow_time: 5 min   # the study's starting bypass
      curve:
        - {flow: 0.00 l/s, head: 374.7 m}
        - {flow: 488.00 l/s, head: 368.8 m, efficiency: 37.2 %, npshr: 2.78 m}
        - {flow: 976.00 l/s, head: 351.2 m, efficiency: 63.7 %, npshr: 3.27 m}
        - {flow: 1464.00 l/s, head: 322.0 m, efficiency: 79.7 %, npshr: 4.09 m}
        - {flow: 1952.00 l/s, head: 281.0 m, efficiency: 85.0 %, npshr: 5.23 m}
        - {flow: 2440.00 l/s, head: 228.3 m, efficiency: 79.7 %, npshr: 6.70 m}
        - {flow: 2928.00 l/s, head: 163.9 m, efficiency: 63.7 %, npshr: 8.50 m}
    valve: {kind: butterfly, bore: 900 mm, stroke: 180 s}
    air_vessel: {volume: 3100 m3, air: 1500 m3, diameter: 25 m, surface: 783 m, nozzle: {bore: 1000 mm, loss_out: 1, loss_in: 6}}
    # The host relays a level only from a station that it serves. Until Koudiat has one, a real site needs far_level: probe.
    control: {far_level: relayed, rotation: hours, min_run: 30 min, min_rest: 20 min}

mains:
  B:
    from: Ain-Kercha
    to: Koudiat
    length: 54739 m
    bore: 2828 mm
    material: steel
    roughness: 0.5 mm
    fittings: 53 %
    wave_speed: 910 m/s
    allowable_pressure: 40 bar
    profile: [[0 m, 773 m], [48000 m, 925 m], [54739 m, 1000 m]]
