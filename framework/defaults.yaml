# What a deck leaves out comes from here, so that the kernel names no plugin.
basis:
  # Collocation is the most forgiving of sharp data and strong coefficients.
  finite: gauss-lobatto
  infinite: gauss-radau
  periodic: fourier
  # A solution hardly changes across a thin piece. Modes hold its level exactly, and nodal values lose its slope in it.
  thin: ultraspherical
mapping:
  finite: linear
  infinite: algebraic
  periodic: linear
n: auto
# The search for an automatic n: where it starts, its aim, and the processor time that it may take.
first-n: 16
tolerance: 1e-8
seconds: 30
# A jump that follows no axis makes the error fall like 1/n, and gets a warning in any case.
tolerance-with-stray-jump: 1e-2
# A raw spectrum does not converge with n.
raw-spectrum-n: 64
integrator: crank-nicolson
# A condition typed as plain text with '=' goes to this plugin, as its only parameter.
typed-condition: equation
formats: [csv, html]
study-formats: [csv, html]
