domain: {x: [-20, 20], periodic: [x]}
fields:
  u: {complex: true, equation: "i*dt(u) + dx(u, 2)/2 + abs(u)^2*u = 0", initial: 2*sech(x)}
discretization:
  x: {basis: fourier, n: 1024}
time: {integrator: cnab2, step: 1e-4, end: 100}
