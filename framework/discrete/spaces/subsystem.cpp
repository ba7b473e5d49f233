#include "lathe/discrete/spaces/subsystem.hpp"

namespace lathe {

std::vector<Coupling> Subsystem::entries() const {
  std::vector<Coupling> all;
  for (int i = 0; i < std::ssize(scalars); ++i) {
    const ScalarProblem& scalar = scalars[i];
    const BlockEntry own{i, i};
    all.push_back({own, true, false, scalar.mass});
    all.push_back({own, true, true, scalar.imaginaryMass});
    all.push_back({own, false, false, scalar.stiffness});
    all.push_back({own, false, true, scalar.imaginaryStiffness});
  }
  all.insert(all.end(), couplings.begin(), couplings.end());
  std::erase_if(all, [](const Coupling& one) { return one.terms.empty(); });
  return all;
}

std::string Subsystem::names() const {
  std::vector<std::string> words(scalars.size());
  std::ranges::transform(scalars, words.begin(), &ScalarProblem::name);
  return listed(std::move(words));
}

std::string listed(std::vector<std::string> words) {
  if (words.size() < 2) return joined(words);
  const std::string last = words.back();
  words.pop_back();
  return joined(words) + " and " + last;
}

}  // namespace lathe
