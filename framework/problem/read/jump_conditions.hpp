#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lathe/expression/expression.hpp"

namespace lathe {

/// Finds what an equation asks at a seam of the coordinate x.
///
/// There each derivative D(f) holds a delta function whose strength is the jump of f, and those must cancel. So the
/// conditions depend on what stands under each derivative, which is lost once products are differentiated out. While an
/// equation is read, this class therefore puts an unknown in the place of each derivative by x, and keeps its operand.
class JumpConditions {
 public:
  explicit JumpConditions(Expression x) : x_(std::move(x)) {}

  /// Returns a formula that stands for the derivative of f by x. Its smooth terms are differentiated at once, unless it
  /// is to stay whole.
  Expression derivativeOf(const Expression& f, bool isWhole = false);

  /// Returns the strengths of the delta function and of its derivatives in an equation, as formulas of limits. Throws
  /// an InputError if a delta function is multiplied by what jumps with it.
  std::vector<Expression> of(const Expression& equation) const;

 private:
  std::optional<Expression> operandOf(const Expression& unknown) const;
  /// Returns f with its derivatives worked out as they are beside the seam.
  Expression writtenOut(const Expression& f) const;
  void addStrengths(const Expression& weight, const Expression& f, std::size_t level,
                    std::vector<Expression>& sums) const;
  void requireDefinedProducts(const Expression& equation) const;

  Expression x_;
  std::map<std::string, Expression> operands_;  // by the name of the unknown that stands for the derivative
};

}  // namespace lathe
