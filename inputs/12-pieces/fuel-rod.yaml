# A pellet of nuclear fuel in its cladding. Heat crosses the thin gas gap between them by conduction and radiation, so
# the temperature jumps there by an amount that depends on itself. The fuel conducts less the hotter it is.
title: A fuel rod with a gap
constants:
  pellet: 4.1e-3      # radii, in m
  rod: 4.7e-3
  power: 2e4          # W/m
  fuel: step(pellet - r)
  k: fuel/(0.04 + 2.2e-4*T) + 16*(1 - fuel)   # W/(m K)
  gas: 5000           # the conductance of the gap, in W/(m^2 K)
  sigma: 5.67e-8
domain:
  coordinates: cylindrical
  r: [0, rod]
fields:
  T:
    equation: -div(k*grad(T)) = fuel*power/(pi*pellet^2)
    initial: 600
    boundary:
      r-max: T = 600
    interfaces:
      - r: pellet
        conditions:
          - jump(k*dr(T)) = 0
          - before(k*dr(T)) = gas*jump(T) + 0.7*sigma*jump(T^4)
output:
  probes:
    centre: at(T, r=0)
    gap: -at(jump(T), r=pellet)
