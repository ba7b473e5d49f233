#include "lathe/solve/plan/subsystems.hpp"

#include <functional>
#include <memory>

#include "lathe/problem/read/scope.hpp"
#include "lathe/runtime/ranks/team.hpp"
#include "lathe/solve/direct/block_operator.hpp"
#include "lathe/solve/direct/null_mode.hpp"
#include "lathe/solve/plan/couplings.hpp"
#include "lathe/solve/plan/dependencies.hpp"
#include "lathe/solve/plan/factor_size.hpp"

namespace lathe {
namespace {

using Members = std::vector<std::size_t>;

// Says what keeps these terms of a scalar's equation or conditions out of the operators.
std::string describeRest(const Expression& rest, const ScalarProblem& scalar) {
  if (!split(rest).nonlinear.isZero()) return "is nonlinear";
  for (const Expression& unknown : unknownsOf(rest)) {
    if (unknown.name() == scalar.name) continue;
    return unknown.name().starts_with(helperMark) ? "is tied to the other fields by the model"
                                                  : "holds " + unknown.name();
  }
  return "has terms in " + scalar.name + " that its direct solve leaves out";
}

bool holdsLinearly(const Expression& f, const std::string& name) { return split(f).operators.contains(name); }

std::set<std::string> namesHeldBy(const Expression& f) {
  std::set<std::string> names;
  for (const Expression& unknown : unknownsOf(f)) names.insert(unknown.name());
  return names;
}

std::set<std::string> namesHeldLinearlyBy(const Expression& f) {
  std::set<std::string> names;
  for (const auto& [name, term] : split(f).operators) names.insert(name);
  return names;
}

// Tells whether the couplings have all linear terms of each constraint and of its multiplier. Otherwise the subsystem
// could be singular where the problem is not.
bool keepsConstraints(const Subsystem& subsystem) {
  for (int i = 0; i < std::ssize(subsystem.scalars); ++i) {
    const ScalarProblem& multiplier = subsystem.scalars[i];
    if (!multiplier.isAbsent) continue;
    const auto isLeftOut = [&](const ScalarProblem& other) {
      return holdsLinearly(other.stiffRest, multiplier.name) || holdsLinearly(multiplier.stiffRest, other.name);
    };
    if (std::ranges::any_of(subsystem.scalars, isLeftOut)) return false;
  }
  return true;
}

bool hasConstantCoefficients(const Subsystem& subsystem) {
  return std::ranges::all_of(subsystem.entries(), [](const Coupling& one) {
    return std::ranges::all_of(one.terms, [](const auto& term) { return term.second.number().has_value(); });
  });
}

// Tells whether some scalar responds to a source far more strongly than its highest derivatives would let it.
bool isNearlySingular(BlockOperator& system) {
  // Eliminating the fields before the borders loses as many digits as the gain has. This one leaves twelve.
  constexpr double largestGain = 1e4;
  const Mesh& mesh = system.mesh();
  const Vector source = arbitraryShape(mesh);
  Vector values(source.size());
  for (std::size_t i = 0; i < system.count(); ++i) {
    const ScalarProblem& scalar = system[i].scalar();
    if (spatialOrder(applied(scalar.stiffness, Expression::unknown(scalar.name))) == 0) continue;
    Vector load(system.loadSize());
    Vector state(system.stateSize());
    system[i].transform(Transform::project, source, system.loadOf(i, Span(load)));
    try {
      system.solve({1, -1, 0}, load, state);
    } catch (const InputError&) {
      return true;  // a pivot is zero
    }
    system[i].transform(Transform::synthesize, system.stateOf(i, View(state)), values);
    if (!(team::maxAbs(values) * lowestRate(scalar, mesh.problem()) < largestGain * team::maxAbs(source))) return true;
  }
  return false;
}

class SubsystemPlanner {
 public:
  SubsystemPlanner(const Mesh& mesh, Regime regime, double step)
      : mesh_(mesh), problem_(mesh.problem()), regime_(regime), step_(step) {
    for (const ScalarProblem& scalar : problem_.scalars) scalars_.push_back(inRegime(scalar, problem_, regime));
    Dependencies direct =
        dependencies([&](const Expression& rest) { return namesHeldBy(problem_.reductions.localized(rest)); });
    sourcesWithNumbers_ = closureOf(direct);
    // The numbers are borders, so a cycle through them needs no iteration on the fields.
    for (std::size_t i = 0; i < direct.size(); ++i) {
      if (scalars_[i].isNumber) direct[i].clear();
    }
    sources_ = closureOf(std::move(direct));
  }

  std::vector<SubsystemPlan> plan() const {
    Dependencies ties = dependencies(namesHeldLinearlyBy);
    for (std::size_t i = 0; i < ties.size(); ++i) {
      if (scalars_[i].isAuxiliary() || scalars_[i].isNumber) ties[i].clear();
    }
    std::vector<SubsystemPlan> parts;
    for (const Members& members : cyclesOf(closureOf(std::move(ties)))) {
      if (scalars_[members[0]].isNumber) continue;
      OrObstacle<SubsystemPlan> together = bestPlanFor(members);
      if (auto* part = std::get_if<SubsystemPlan>(&together)) {
        parts.push_back(std::move(*part));
        continue;
      }
      for (SubsystemPlan& part : planApart(members)) {
        part.whyApart = std::get<Obstacle>(together);
        parts.push_back(std::move(part));
      }
    }
    std::ranges::sort(parts, {}, &SubsystemPlan::members);
    return parts;
  }

 private:
  // Tells whether these are Cartesian components of one vector about an axis, whose equations hold each other. A sweep
  // that took them in turn would single out a direction.
  bool turnTogether(const Members& members) const {
    if (members.size() != 2 || !problem_.domain.azimuth()) return false;
    const ScalarProblem& first = scalars_[members[0]];
    const ScalarProblem& second = scalars_[members[1]];
    const auto holdsSecond = [&](const Expression& rest) { return holdsLinearly(rest, second.name); };
    return first.field == second.field && std::ranges::any_of(implicitRests(first), holdsSecond);
  }

  std::vector<SubsystemPlan> planApart(const Members& members) const {
    const bool hasModel = std::ranges::any_of(scalars_, &ScalarProblem::isAuxiliary);
    std::vector<SubsystemPlan> parts;
    for (std::size_t k = 0; k < members.size(); k += parts.back().members.size()) {
      const bool isPair = !hasModel && k + 1 < members.size() && turnTogether({members[k], members[k + 1]});
      OrObstacle<SubsystemPlan> outcome = isPair ? bestPlanFor({members[k], members[k + 1]}) : Obstacle{};
      if (std::holds_alternative<Obstacle>(outcome)) outcome = bestPlanFor({members[k]});
      if (const auto* obstacle = std::get_if<Obstacle>(&outcome))
        refuse(scalars_[members[k]].place, "it does not separate: " + obstacle->cause);
      parts.push_back(std::get<SubsystemPlan>(std::move(outcome)));
    }
    return parts;
  }

  // The mass of an eigenproblem is never solved with.
  Dependencies dependencies(const std::function<std::set<std::string>(const Expression&)>& namesIn) const {
    Dependencies sources;
    for (ScalarProblem scalar : scalars_) {
      if (!problem_.time) scalar = scalar.withoutKeptRates();
      std::set<std::size_t>& own = sources.emplace_back();
      for (const Expression& rest : implicitRests(std::move(scalar))) {
        const std::set<std::string> names = namesIn(rest);
        for (std::size_t j = 0; j < scalars_.size(); ++j) {
          if (names.contains(scalars_[j].name)) own.insert(j);
        }
      }
    }
    return sources;
  }

  // Tries ever rougher operators, and keeps the first obstacle as the reason. Costly factors serve if no others fit.
  OrObstacle<SubsystemPlan> bestPlanFor(const Members& members) const {
    const bool weighsCost = members.size() > 1 && mesh_.solverChoice().kind != SolverChoice::Kind::direct;
    std::optional<Obstacle> first;
    std::optional<SubsystemPlan> costly;
    for (const Taking taking : {Taking::real, Taking::plain, Taking::averages}) {
      OrObstacle<SubsystemPlan> outcome = planWith(members, taking);
      if (auto* part = std::get_if<SubsystemPlan>(&outcome)) {
        part->whyAveraged = first;
        const bool isRoughest = !costly && hasConstantCoefficients(*part->separation.subsystem);
        if (!weighsCost || isRoughest || factorsPay(mesh_, part->separation)) return outcome;
        if (!costly) costly = std::move(*part);
        outcome = Obstacle{"the coefficients themselves would fill a large matrix"};
      }
      if (!first) first = std::get<Obstacle>(outcome);
    }
    if (costly) return *std::move(costly);
    return first.value_or(Obstacle{});
  }

  Subsystem subsystemOf(const Members& members, Taking taking) const {
    std::vector<ScalarProblem> own;
    for (const std::size_t i : members) {
      ScalarProblem& scalar = own.emplace_back(scalars_[i]);
      const auto isRough = [&](const LinearOperator* term) { return !isPlain(*term, problem_.domain); };
      const bool averages =
          taking == Taking::averages ||
          (taking == Taking::plain &&
           std::ranges::any_of(std::array{&scalar.mass, &scalar.stiffness, &scalar.principal}, isRough));
      if (averages && !scalar.isAbsent) average(scalar, problem_);
    }
    // Each scalar of a model fixes itself, and an iterative solve is to factor no line but a scalar's own.
    const bool isIterative = mesh_.solverChoice().kind == SolverChoice::Kind::iterative;
    if (own.size() == 1 && (own[0].isAuxiliary() || isIterative)) return {std::move(own)};
    return withCouplings(std::move(own), problem_, taking);
  }

  // A border may be what fixes the fields, as the total does for a density. Their operator must then not be solved
  // with as it is.
  OrObstacle<SubsystemPlan> planWith(const Members& members, Taking taking) const {
    OrObstacle<SubsystemPlan> outcome = planWith(members, taking, false);
    auto* part = std::get_if<SubsystemPlan>(&outcome);
    const auto isInCycle = [&](std::size_t j) {
      return scalars_[j].isNumber && sourcesWithNumbers_[j].contains(members[0]);
    };
    if (part == nullptr || problem_.time || !part->floating.empty() ||
        std::ranges::none_of(sourcesWithNumbers_[members[0]], isInCycle))
      return outcome;
    part->tried = std::make_shared<BlockOperator>(mesh_, part->separation);
    return isNearlySingular(*part->tried) ? planWith(members, taking, true) : outcome;
  }

  OrObstacle<SubsystemPlan> planWith(const Members& members, Taking taking, bool shifts) const {
    Subsystem subsystem = subsystemOf(members, taking);
    if (members.size() > 1) {
      if ((subsystem.couplings.empty() && !turnTogether(members)) || !keepsConstraints(subsystem))
        return Obstacle{"the terms between them do not separate"};
      if (mesh_.solverChoice().kind == SolverChoice::Kind::iterative && !unsharedAxes(mesh_, subsystem).empty())
        return Obstacle{"the deck asks for an iterative solver"};
    }
    std::optional<Obstacle> feedback = feedbackOf(subsystem, members);
    Members floating;
    for (std::size_t k = 0; k < members.size(); ++k) {
      const bool isFloating = floats(scalars_[members[k]], problem_, regime_);
      if (isFloating) floating.push_back(k);
      ScalarProblem& scalar = subsystem.scalars[k];
      if (shifts && !scalar.isAbsent) {
        makeRegular(scalar, problem_, isFloating, offCentre * lowestRate(scalar, problem_));
      } else {
        regularize(subsystem, k, isFloating, feedback.has_value());
      }
    }
    if (!feedback) feedback = feedbackOf(subsystem, members);

    OrObstacle<Separation> outcome = separationOf(mesh_, std::move(subsystem));
    if (const auto* obstacle = std::get_if<Obstacle>(&outcome)) return *obstacle;
    auto& separation = std::get<Separation>(outcome);
    if (!separation.subsystem->isLone() && !factorsFit(mesh_, separation))
      return Obstacle{"their factors would not fit in memory"};
    return SubsystemPlan{members, std::move(separation), floating, std::nullopt, std::nullopt, feedback};
  }

  std::optional<Obstacle> feedbackOf(const Subsystem& subsystem, const Members& members) const {
    const auto feedsBack = [&](const Expression& whole) {
      const Expression rest = problem_.reductions.localized(whole);
      for (std::size_t j = 0; j < scalars_.size(); ++j) {
        const auto drives = [&](std::size_t i) { return i == j || sources_[j].contains(i); };
        if (holds(rest, scalars_[j].name) && std::ranges::any_of(members, drives)) return true;
      }
      return false;
    };
    for (ScalarProblem scalar : subsystem.scalars) {
      if (!problem_.time) scalar = scalar.withoutKeptRates();
      if (auto found = findRest(scalar, feedsBack)) return found;
    }
    return std::nullopt;
  }

  // An operator that is only a preconditioner, or is solved with beside any shift, must not be singular by chance.
  void regularize(Subsystem& subsystem, std::size_t k, bool isFloating, bool isIterated) const {
    ScalarProblem& scalar = subsystem.scalars[k];
    const bool isAlone = subsystem.scalars.size() == 1;
    if (scalar.isAbsent && isAlone) standInForConstraint(scalar, problem_, step_);
    if (scalar.isAbsent || (problem_.time && !scalar.mass.empty())) return;
    const bool isHeld = std::ranges::any_of(subsystem.couplings, [&](const Coupling& one) {
      return one.entry.column == static_cast<int>(k) && one.terms.contains({});
    });
    const bool isLoose = !isFloating && !isHeld && annihilatesConstants(scalar, problem_.domain);
    const bool isPencil = regime_ == Regime::moving && !problem_.time;
    if (!isIterated && !isLoose && !isPencil) return;
    makeRegular(scalar, problem_, isFloating,
                problem_.time && isAlone ? reactionOfPair(scalar, problem_, step_ / 2) : 0);
  }

  const Mesh& mesh_;
  const Problem& problem_;
  Regime regime_;
  double step_;
  std::vector<ScalarProblem> scalars_;
  Dependencies sources_;  // the scalars that each one's implicit terms depend on, at any remove but through no number
  Dependencies sourcesWithNumbers_;
};

}  // namespace

std::vector<SubsystemPlan> planSubsystems(const Mesh& mesh, Regime regime, double step) {
  return SubsystemPlanner(mesh, regime, step).plan();
}

std::optional<Obstacle> findRest(const ScalarProblem& scalar, const std::function<bool(const Expression&)>& test) {
  for (const Expression& rest : implicitRests(scalar)) {
    if (!test(rest)) continue;
    const bool isInside = rest == scalar.stiffRest || rest == scalar.otherMass;
    return Obstacle{(isInside ? "the equation for " : "a condition for ") + scalar.name + " " +
                    describeRest(rest, scalar)};
  }
  return std::nullopt;
}

}  // namespace lathe
