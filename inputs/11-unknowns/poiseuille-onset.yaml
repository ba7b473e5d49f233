# The least Reynolds number at which a wave exp(i k x + s t) grows in plane Poiseuille flow.
# The classical values are Re = 5772.22 and k = 1.0205, with the wave speed 0.2640.
title: Onset of instability in plane Poiseuille flow
constants:
  Re: 7000
  k: 1
  U: 1 - y^2
  vorticity: dy(v, 2) - k^2*v
domain:
  y: [-1, 1]
fields:
  v:
    equation: (s + i*k*U)*vorticity - i*k*dy(U, 2)*v = (dy(vorticity, 2) - k^2*vorticity)/Re
    boundary:
      all: [v = 0, dy(v) = 0]
discretization:
  y: {basis: ultraspherical, n: 80}
eigen: {variable: s}
onset: {constant: Re, over: [k]}
