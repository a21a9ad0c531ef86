# The Chlef - Tenes - El Guelta transfer, as simulated by Belaib (c. 2009, University of Chlef), faults included.
# The study is one steady run of an EPANET model, so the pipes, tanks, pumps and flow limiters are in that file.
# Its SOURCE is an arbitrary head behind a flow limiter: 500 m in the study, and 220 m here so as to raise no false alarm.
format: 1
name: Chlef - Tenes - El Guelta transfer
credit: After Belaib, c. 2009, University of Chlef

network: study-chlef-tenes.inp

design: {min_velocity: 0.5 m/s, max_velocity: 1.2 m/s, max_pressure: 16 bar}

# The flow limiters of the network enforce these allocations. Populations are those of 2010.
demand:
  allowance: 140 l/d
  losses: 10 %
  towns:
    - {name: Chettia, population: 96480, allocation: 155 l/s}
    - {name: Ouled Farès, population: 11833, allocation: 22 l/s}
    - {name: Heumis, population: 7256, allocation: 10 l/s}
    - {name: Kaloul, population: 10135, allocation: 14 l/s}
    - {name: Abou El Hassen, population: 16784, allocation: 35 l/s}
    - {name: Ghbel, population: 5072, allocation: 8 l/s}
    - {name: Talassa, population: 5692, allocation: 11 l/s}
    - {name: Bouhalou, population: 7102, allocation: 11 l/s}
    - {name: Sidi Akkacha, population: 17819, allocation: 24 l/s}
    - {name: Ténès, population: 73548, allocation: 140 l/s}
    - {name: Mainis, population: 1100, allocation: 3 l/s}
    - {name: Dramla, population: 1770, allocation: 3 l/s}
    - {name: Sidi Abderrahmane, population: 5211, allocation: 13.5 l/s}
    - {name: Taghzoult, population: 715, allocation: 3 l/s}
    - {name: Ain Hamadi, population: 3258, allocation: 7.5 l/s}
    - {name: El Marsa, population: 7749, allocation: 20.5 l/s}
    - {name: Messaidia, population: 1323, allocation: 3.5 l/s}
    - {name: El Guelta, population: 7181, allocation: 19 l/s}
