# A bistable reaction makes a front, whose speed c is found with its shape. The equation of c pins the front at x = 0.
# The exact speed is (1 - 2a)/sqrt(2).
title: Speed of a travelling front
constants: {a: 0.2}
domain:
  x: [-inf, inf]
fields:
  u:
    equation: dx(u, 2) + c*dx(u) + u*(1 - u)*(u - a) = 0
    initial: (1 - tanh(x/2))/2
    boundary: {x-min: u = 1, x-max: u = 0}
    exact: 1/(1 + exp(x/sqrt(2)))
unknowns:
  c:
    equation: at(u, x=0) = 0.5
    exact: (1 - 2*a)/sqrt(2)
discretization:
  x: {mapping: {type: algebraic, scale: 5}}
