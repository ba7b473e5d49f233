# lathe 0.1.0 made checkpoint.nc and solution.nc from this deck. They stand for the files that users keep, so never
# write them again: a new format version gets a new folder.
#
# The fields are polynomials that the bases and the integrator hold exactly. Once the error of the first steps has
# decayed, only a restart that has the whole history stays exact.
title: Polynomials on a plate
domain:
  x: [0, 1]
  y: [-1/3, 1/2]
constants:
  k: 2
fields:
  T:
    equation: dt(T) = k*lap(T)
    manufactured: t^3*(x^2 - y^2 + x*y) + x
    boundary: {all: dirichlet}
  u:
    rank: vector
    equation: dt(u) = lap(u)
    manufactured: vec(t^2*y, t*x*y)
    boundary: {all: dirichlet}
discretization:
  x: {n: 6}
  y: {basis: ultraspherical, n: 7}
time: {integrator: {type: sbdf, order: 3}, step: 1/50, end: 2}
output: {formats: [netcdf], every: 1, checkpoint: 2}
