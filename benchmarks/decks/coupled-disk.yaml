# Two fields in a disk that diffuse across each other, under different conditions.
domain: {coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]}
fields:
  a: {equation: "dt(a) = lap(a) + lap(b)/2", initial: (1 - r^2)*exp(x), boundary: {all: dirichlet}}
  b: {equation: "dt(b) = lap(b) + lap(a)/2", boundary: {all: neumann}}
discretization:
  r: {basis: gauss-lobatto, n: 50}
  phi: {basis: fourier, n: 128}
time: {integrator: cnab2, step: 1e-6, end: 1}
