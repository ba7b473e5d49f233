#pragma once

#include "lathe/analysis/onset/onset_request.hpp"
#include "lathe/analysis/steady/stability.hpp"
#include "lathe/analysis/steady/steady_state.hpp"

namespace lathe {

/// The state that is disturbed, at one point. It has no values in an eigenproblem, which is linear as it is typed.
struct BaseState {
  std::shared_ptr<const Mesh> mesh;
  SteadyState steady = {};
  Warnings warnings = {};
};

/// The growth rate of one mode at one point.
struct Growth {
  OnsetPoint point;
  Complex rate;
  double scale;       ///< the rough size of the lowest eigenvalues
  double noise;       ///< a real part below this cannot be told from zero
  bool isExhaustive;  ///< whether a search for the leading mode looks at all eigenvalues on this grid
  std::shared_ptr<const BaseState> base;

  bool grows() const { return rate.real() > noise; }
  bool isNeutral() const { return std::abs(rate.real()) <= noise; }
};

/// That whose onset is sought: the eigenproblem of an `eigen` section, or the steady state of a `stability` section.
class OnsetSubject {
 public:
  virtual ~OnsetSubject() = default;

  /// These three do the work of their namesakes in Analysis.
  virtual Analysis::Traits traits() const = 0;
  virtual Plan plan(const Mesh& mesh) const = 0;
  virtual Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const = 0;

  /// Finds the state on this mesh, from that of a nearby point or of another grid if one is given. `constant` is the
  /// onset's.
  virtual BaseState baseOn(const std::shared_ptr<const Mesh>& mesh, const BaseState* nearby,
                           const OnsetRequest::Constant& constant) const = 0;
  /// Returns the eigenproblem about a state. Its modes are ranked by their distance from `near` if that is given, and
  /// otherwise by their real parts.
  virtual Disturbances disturbances(const BaseState& base, std::optional<Complex> near) const = 0;
  /// Returns the answer at the critical point, with the critical mode written. `isAlone` says that no other mode is
  /// neutral all along.
  virtual Answer answerAt(const Growth& critical, bool isAlone, const Job& job) const = 0;
};

std::unique_ptr<OnsetSubject> eigenSubject(const DeckNode& root, Scope& scope);
std::unique_ptr<OnsetSubject> steadySubject(const Stability& stability);

}  // namespace lathe
