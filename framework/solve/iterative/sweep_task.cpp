#include "lathe/solve/iterative/sweep_task.hpp"

#include "lathe/symbolic/complex_parts.hpp"

namespace lathe {

Expression partOf(Part part, const Expression& stiff, const Expression& nonstiff, const Expression& mass) {
  if (part == Part::nonstiff) return nonstiff;
  const ComplexParts parts = complexParts(isMass(part) ? mass : stiff);
  return part == Part::stiff || part == Part::mass ? parts.real : parts.imaginary;
}

}  // namespace lathe
