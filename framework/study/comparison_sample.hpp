#pragma once

#include "lathe/interfaces/writer.hpp"

namespace lathe {

struct Answer;

/// What a study keeps of an answer, to compare runs that have no exact solution.
struct ComparisonSample {
  std::size_t problem = 0;         ///< the same for runs that differ only in their method
  double unresolved = 0;           ///< the share of the finest detail in the solution
  int timeOrder = 0;               ///< the order of the integrator
  bool isSpectrum = false;         ///< whether the samples are eigenvalues, as real and imaginary parts
  std::vector<std::string> names;  ///< the names of the sampled fields, or "eigenvalues"
  std::vector<Vector> samples;     ///< [name][component, point], at points that depend on the domain alone
  std::optional<Portrait> portrait;
};

/// Samples the fields that have no exact solution. In an eigenproblem it takes the confirmed eigenvalues instead, and
/// the sample is empty if there are none.
ComparisonSample sampleOf(const Answer& answer, bool withPortrait);

}  // namespace lathe
