# A star of polytropic index 3 ends where its density vanishes. That radius R is unknown, so it scales the equation.
# The classical values are R = 6.89685 and a mass of 2.01824, in units of 4 pi.
title: Radius of a polytrope
domain: {coordinates: spherical, r: [0, 1]}
fields:
  u:
    equation: lap(u) + R^2*u^3 = 0
    initial: (1 - r^2)^2
    boundary: {r-max: u = 0}
unknowns:
  R:
    equation: at(u, r=0) = 1
    initial: 5
output:
  probes:
    mass: R^3*integral(u^3)/(4*pi)
