# A pulse of twice the height of a plain soliton breathes: it narrows to a peak of 4, and is back after t = pi/2.
# The exact solution is that of the whole line; its tails are below 1e-8 at the ends of the period.
# The mass, which is the integral of |u|^2, stays 8. At t = 3 pi/4 the pulse is at its second peak.
title: A breathing soliton (nonlinear Schroedinger)
domain:
  x: [-21, 21]
  periodic: [x]
fields:
  u:
    complex: true
    equation: i*dt(u) + dx(u, 2)/2 + abs(u)^2*u = 0
    initial: 2*sech(x)
    exact: 4*exp(i*t/2)*(cosh(3*x) + 3*exp(4*i*t)*cosh(x)) / (cosh(4*x) + 4*cosh(2*x) + 3*cos(4*t))
discretization:
  x: {basis: fourier, n: 768}
time: {integrator: ark436, step: pi/2000, end: 3*pi/4}
output:
  probes:
    peak: at(abs(u), x=0)
    mass: integral(abs(u)^2)
