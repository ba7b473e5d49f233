// Checks from the structure of the equations that each unknown number has one that can fix it.
#include <algorithm>

#include "lathe/problem/checks/matching.hpp"
#include "lathe/problem/checks/well_posed.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {
namespace {

// Returns the names of the scalars that the equation and the conditions of each scalar hold.
std::map<std::string, std::set<std::string>> scalarsHeldIn(const Problem& problem) {
  std::map<std::string, std::set<std::string>> held;
  for (const ScalarProblem& scalar : problem.scalars) {
    std::set<std::string>& names = held[scalar.name];
    for (const LinearOperator* own :
         {&scalar.mass, &scalar.stiffness, &scalar.imaginaryMass, &scalar.imaginaryStiffness}) {
      if (!own->empty()) names.insert(scalar.name);
    }
    for (const Expression& term : scalar.gridTerms()) {
      for (const Expression& unknown : unknownsOf(problem.reductions.localized(term))) names.insert(unknown.name());
    }
  }
  return held;
}

}  // namespace

void requireDeterminedNumbers(const Problem& problem) {
  if (!problem.hasNumbers()) return;
  const std::map<std::string, std::set<std::string>> held = scalarsHeldIn(problem);
  std::vector<const ScalarProblem*> numbers;
  for (const ScalarProblem& scalar : problem.scalars) {
    if (scalar.isNumber) numbers.push_back(&scalar);
  }
  // Where there is a choice, an unknown of the deck is to be left over, and not a hidden one.
  std::ranges::stable_partition(numbers, &ScalarProblem::isHidden);

  std::vector<std::set<std::size_t>> equationsOf(numbers.size());
  std::vector<std::set<std::size_t>> numbersOf(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    std::set<std::string> reached;
    const auto reach = [&](const auto& self, const std::string& scalar) -> void {
      for (const std::string& name : held.at(scalar)) {
        if (reached.insert(name).second && !problem.reductions.isNumber(name)) self(self, name);
      }
    };
    reach(reach, numbers[i]->name);
    for (std::size_t j = 0; j < numbers.size(); ++j) {
      if (!reached.contains(numbers[j]->name)) continue;
      equationsOf[j].insert(i);
      numbersOf[i].insert(j);
    }
  }
  const auto leftOver = [](const std::vector<std::set<std::size_t>>& choices) {
    const std::vector<std::optional<std::size_t>> matches = largestMatching(choices);
    return static_cast<std::size_t>(std::ranges::find(matches, std::optional<std::size_t>()) - matches.begin());
  };
  const std::size_t open = leftOver(equationsOf);
  if (open == numbers.size()) return;
  const std::string& name = numbers[open]->name;
  const std::size_t surplus = leftOver(numbersOf);
  const bool isUsed = std::ranges::any_of(held, [&](const auto& entry) { return entry.second.contains(name); });
  const std::string cause = !isUsed                      ? name + " stands in no equation or condition"
                            : numbersOf[surplus].empty() ? "no unknown number acts on what it holds"
                                                         : "the other equations already fix all that it holds";
  refuse(numbers[surplus]->place, "this equation is one too many, and nothing determines " + name + ": " + cause +
                                      ". Let " + name +
                                      " act on this equation, directly or through a field, or remove it");
}

}  // namespace lathe
