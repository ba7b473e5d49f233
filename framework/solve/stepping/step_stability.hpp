// Finds what an integrator does to a single mode, by trying it.
#pragma once

#include <complex>

#include "lathe/interfaces/time_integrator.hpp"

namespace lathe {

/// Returns the modulus of the solution of u' = rate u - laggedShare rate u after `steps` steps of size 1, from u = 1.
/// The second term is stepped explicitly.
double amplitudeAfter(int steps, TimeIntegrator& integrator, std::complex<double> rate, double laggedShare);

/// Tells whether the integrator keeps its order, and stays stable at any step, when an explicit term takes back part of
/// the stiff one.
bool toleratesStiffLag(TimeIntegrator& integrator);

}  // namespace lathe
