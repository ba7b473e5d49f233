# Two fields diffuse, and turn into each other.
domain: {z: [0, 1]}
fields:
  a: {equation: "dt(a) = dz(a, 2) + 100*b", initial: sin(pi*z), boundary: {all: dirichlet}}
  b: {equation: "dt(b) = dz(b, 2) - 100*a", boundary: {all: dirichlet}}
discretization:
  z: {basis: ultraspherical, n: 1024}
time: {integrator: cnab2, step: 1e-6, end: 1}
