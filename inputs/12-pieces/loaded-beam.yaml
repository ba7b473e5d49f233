# A beam on two supports, with a point load. The shear force jumps under the load, and the deflection is a cubic on each
# side of it. So even `--set discretization.x.n=6` gives it to round-off.
title: A beam with a point load
constants: {EI: 2, P: 3, L: 1, a: 0.3}
domain:
  x: [0, L]
fields:
  w:
    equation: dx(EI*dx(w, 2), 2) = P*delta(x - a)
    boundary:
      all: [w = 0, "dx(w, 2) = 0"]
    exact: P*((L - a)*x*(2*L*a - a^2 - x^2)/L + max(x - a, 0)^3)/(6*EI)
output:
  probes:
    sag: at(w, x=a)                          # P a^2 (L - a)^2 / (3 EI L)
    moment: -at(EI*dx(w, 2), x=a)            # P a (L - a) / L
    load: at(jump(dx(EI*dx(w, 2))), x=a)     # P
