# Steam flows through a steel pipe with a jacket of mineral wool. The conductivity falls by a factor of 1000 at the
# steel's outer face. lathe finds that place in the formula, and keeps the temperature and the heat flux continuous there.
title: Heat loss of a lagged steam pipe
constants:
  bore: 0.05          # radii, in m
  steel: 0.055
  jacket: 0.105
  k: 45 - 44.955*step(r - steel)   # W/(m K)
  inside: 500         # heat transfer coefficients, in W/(m^2 K)
  outside: 10
domain:
  coordinates: cylindrical
  r: [bore, jacket]
fields:
  T:
    equation: div(k*grad(T)) = 0
    boundary:
      r-min: -k*dr(T) = inside*(180 - T)
      r-max: -k*dr(T) = outside*(T - 20)
output:
  probes:
    # In W/m. The four resistances in series give 160 K / 2.44526 K m/W.
    loss: at(-2*pi*r*k*dr(T), r=jacket)
    surface: at(T, r=jacket)
