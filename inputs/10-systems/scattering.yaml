# A plane wave comes from the left, and meets a cylinder on which u = 0. It varies in time as exp(-i k t).
# At r = R, an absorbing condition of second order lets the scattered wave out.
# With this condition, the Bessel series gives 1.514030998, 0.121821861 and 4.674089979 for the three probes.
# In the unbounded plane it gives 1.514029117, 0.121801392 and 4.674128359.
title: A wave scattered by a cylinder (Helmholtz)
constants:
  k: 5
  R: 6
  scattered: u - exp(i*k*x)
domain:
  coordinates: cylindrical
  r: [1, R]
  phi: [0, 2*pi]
fields:
  u:
    complex: true
    equation: lap(u) + k^2*u = 0
    boundary:
      r-min: u = 0
      r-max: dr(scattered) = (i*k - 1/(2*R))*scattered + (scattered/4 + dphi(scattered, 2))/(2*R^2*(1/R - i*k))
discretization:
  r: {basis: gauss-lobatto, n: 64}
  phi: {basis: fourier, n: 192}
output:
  probes:
    front: at(abs(u), r=2, phi=pi)
    shadow: at(abs(u), r=2, phi=0)
    cross-section: integral(at(imag(conj(scattered)*dr(scattered)), r=1))/k   # scattered power over incident intensity
