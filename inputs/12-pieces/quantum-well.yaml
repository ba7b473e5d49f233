# The bound states of an electron in a layer between two barriers that reach to infinity. Its effective mass differs
# between the materials. Since 1/m stands under the derivative, psi and dx(psi)/m are continuous at the two faces.
title: Bound states of a quantum well
constants:
  width: 10           # nm
  barrier: step(abs(x) - width/2)
  V: 0.3*barrier      # eV
  m: 0.067 + 0.025*barrier   # in masses of the free electron
  c: 0.0380998        # hbar^2/(2 m_e), in eV nm^2
domain:
  x: [-inf, inf]
fields:
  psi:
    equation: -c*dx(dx(psi)/m) + V*psi = E*psi
eigen: {variable: E, count: 2}
