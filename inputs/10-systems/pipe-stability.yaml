# The flow W along a pipe is disturbed by a velocity u and a pressure p. They vary as exp(s t + i k z),
# and have one wave round the pipe.
# The pressure has no boundary condition. Its equation says that u is free of divergence.
# Every s has a negative real part, so these waves decay. The slowest to do so travels near the centre.
# A separate Galerkin program, with functions free of divergence, gives s = -0.0227049146 - 0.9514811947i for it.
title: Stability of the flow in a pipe
constants:
  Re: 10000
  k: 1
  W: 1 - r^2
domain:
  coordinates: cylindrical
  r: [0, 1]
  mode: 1
fields:
  u:
    rank: vector
    equation: s*u + i*k*W*u + vec(0, 0, u_r*dr(W) + i*k*p) + grad(p) = (lap(u) - k^2*u)/Re
    boundary: {r-max: dirichlet}
  p:
    equation: div(u) + i*k*u_z = 0
discretization:
  r: {n: 80}
eigen: {variable: s, count: 3, select: largest-real}
