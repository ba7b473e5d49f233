#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

// A pressure of the velocity's degree has modes whose gradient no equation sees. So a constraint gets only as many
// rows as the velocity has unknowns, and as many of its multiplier's finest modes are set to zero as rows are lost. For
// polynomials between two walls, that lowers the degree by two.

/// Returns the rows that set those modes to zero, on the unknowns of `trial`. `tests` is the space of the constraint's
/// rows, and has these ends.
Border finestModes(const Basis& basis, const Grid& grid, const Space& trial, const Space& tests, const Ends& ends);

/// Returns the space with the states of `trial`, the rows of `tests`, and this border. It assembles no derivatives.
std::unique_ptr<Space> multiplierSpace(const Grid& grid, std::unique_ptr<Space> trial, std::unique_ptr<Space> tests,
                                       Border border);

/// On a ring with an even number of points, a centred first derivative does not see the zigzag, which is then as free
/// as the constant. Returns a periodic space without that mode in its functions and rows, or as it is if it has none.
std::unique_ptr<Space> withoutUnseenZigzag(const Grid& grid, std::unique_ptr<Space> space);

}  // namespace lathe
