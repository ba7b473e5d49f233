# A straight beam is clamped at one end and free at the other. It starts with the velocity of its first mode.
# That mode has the frequency b^2 = 3.5160152685, where b is the first root of cos(b) cosh(b) = -1.
# After two periods and a quarter, the tip is at its highest point, 1. All its energy is then in bending:
# b^4/8 = 1.545295421.
# For the second mode: --set constants.b=4.694091132974175
title: A vibrating cantilever
constants:
  b: 1.875104068711961
  frequency: b^2
  shape: (cosh(b*x) - cos(b*x) - (cosh(b) + cos(b))/(sinh(b) + sin(b))*(sinh(b*x) - sin(b*x)))/2
domain:
  x: [0, 1]
fields:
  u:
    equation: dt(u, 2) + dx(u, 4) = 0
    initial: 0
    initial-rate: frequency*shape
    exact: shape*sin(frequency*t)
    boundary:
      x-min: [u = 0, dx(u) = 0]
      x-max: ["dx(u, 2) = 0", "dx(u, 3) = 0"]
discretization:
  x: {n: 24}
time: {integrator: ark436, step: 0.02/frequency, end: 4.5*pi/frequency}
output:
  probes:
    tip: at(u, x=1)
    bending-energy: integral(dx(u, 2)^2)/2
