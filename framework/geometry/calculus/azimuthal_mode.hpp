#pragma once
#include "lathe/geometry/domain.hpp"

// With `mode`, every field and every typed function is the amplitude of one wave in phi. Formulas
// are first built with real derivatives by phi, and then reduced to amplitudes.
namespace lathe {

/// Marks the parts of f without a field as waves, so that derivatives by phi see them.
Value asWave(const Value& f, const Domain& domain);

/// Replaces each derivative by phi with its factor. `sineComponents` are the unknowns that go with
/// sin(mode phi). Refuses a linear formula that mixes sines and cosines.
Expression amplitudeOf(const Expression& f, const Domain& domain, const std::vector<std::string>& sineComponents);

}  // namespace lathe
