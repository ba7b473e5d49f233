# A nearly even mixture separates into the phases c = 1 and c = -1. The chemical potential mu is a field without dt.
# The mass stays 0.4 pi^2 = 3.94784176, while the free energy falls.
# A separate Fourier program, with finer points and steps, gives the final energy 6.54908.
title: A mixture separates (Cahn-Hilliard)
constants:
  width: 0.1
  ripples: cos(5*x + 2*y) + sin(3*x - 6*y) + cos(x + 7*y + 1) + sin(6*x - y + 2) + cos(4*x + 4*y)
domain:
  x: [0, 2*pi]
  y: [0, 2*pi]
  periodic: [x, y]
fields:
  c:
    equation: dt(c) = lap(mu)
    initial: 0.1 + 0.05*ripples
  mu:
    equation: mu = c^3 - c - width^2*lap(c)
discretization:
  x: {basis: fourier, n: 72}
  y: {basis: fourier, n: 72}
time: {integrator: sbdf, step: 5e-3, end: 0.5}
output:
  probes:
    mass: integral(c)
    energy: integral((c^2 - 1)^2/4 + width^2*dot(grad(c), grad(c))/2)
