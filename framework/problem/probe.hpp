#pragma once

#include <string>

#include "lathe/problem/reductions.hpp"

namespace lathe {

/// This character, before the name of a scalar, makes the name of its imaginary part in an eigenfunction.
inline constexpr char imaginaryMark = '&';

/// A number that the deck asks to have reported, as a formula of the solution.
struct Probe {
  std::string name;
  std::string place;
  Expression formula;
  Reductions reductions;  ///< those of the formula
};

}  // namespace lathe
