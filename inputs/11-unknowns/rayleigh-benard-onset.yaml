# The least Rayleigh number at which a layer between rigid plates convects, and the wavenumber of its rolls.
# The classical values are Ra = 1707.762 and k = 3.116. They do not depend on the Prandtl number.
title: Onset of Rayleigh-Bénard convection
constants: {Ra: 2000, k: 3, Pr: 1}
domain:
  z: [0, 1]
fields:
  w:
    equation: s*w/Pr = -dz(p) + dz(w, 2) - k^2*w + Ra*T
    boundary: {all: w = 0}
  u:
    equation: s*u/Pr = k*p + dz(u, 2) - k^2*u
    boundary: {all: u = 0}
  p:
    equation: k*u + dz(w) = 0
  T:
    equation: s*T = w + dz(T, 2) - k^2*T
    boundary: {all: T = 0}
discretization:
  z: {n: 24}
eigen: {variable: s}
onset: {constant: Ra, over: [k]}
