# A warm wall melts a solid that is at its melting point. The melt, from the wall to the front at s, is mapped to [0, 1].
# The front is at 2a sqrt(t), where a exp(a^2) erf(a) sqrt(pi) is the Stefan number, here 1.
title: Stefan problem
constants: {a: 0.6200626333135956}
domain:
  x: [0, 1]
fields:
  T:
    equation: dt(T) = dx(T, 2)/s^2 + x*v/s*dx(T)
    initial: 1 - x
    boundary: {x-min: T = 1, x-max: T = 0}
    exact: 1 - erf(a*x)/erf(a)
unknowns:
  s: {equation: dt(s) = v, initial: 1e-3, exact: 2*a*sqrt(t)}
  v: {equation: "v = -at(dx(T), x=1)/s"}
discretization:
  x: {n: 16}
time: {integrator: ark436, tolerance: 1e-7, end: 1}
