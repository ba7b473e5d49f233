# A zero of the complex amplitude u sends out waves, which wind into a spiral. To see it, show arg u on the page.
# In the end the spiral turns rigidly, as f(r) exp(i (phi - omega t)), and the probe `frequency` is then omega.
# The boundary value problem for f, solved separately, gives omega = 0.90823645.
title: A spiral wave in a disk (Ginzburg-Landau)
constants: {c: 1}
domain:
  coordinates: cylindrical
  r: [0, 30]
  phi: [0, 2*pi]
fields:
  u:
    complex: true
    equation: dt(u) = lap(u) + u - (1 + i*c)*abs(u)^2*u
    initial: (x + i*y)/sqrt(2 + r^2)   # the phase winds once round the centre
    boundary:
      r-max: neumann
discretization:
  r: {basis: gauss-radau, n: 48}
  phi: {basis: fourier, n: 48}
time: {integrator: {type: sbdf, order: 3}, step: 0.05, end: 200}
output:
  probes:
    frequency: c*integral(abs(u)^4)/integral(abs(u)^2)
