#pragma once

#include "lathe/analysis/onset/subject.hpp"

namespace lathe {

/// Measures growth rates on one grid, at any point. A point may lie where the problem is ill posed or has no steady
/// state. It then has no growth rate, and the meter keeps the cause. A rate may be that of a point within round-off of
/// the one that was asked for.
class GrowthMeter {
 public:
  GrowthMeter(const OnsetSubject& subject, const OnsetRequest& request, std::shared_ptr<const Mesh> mesh)
      : subject_(subject), request_(request), mesh_(std::move(mesh)) {}

  const OnsetRequest& request() const { return request_; }
  /// Returns a meter for a finer grid.
  GrowthMeter finer() const;

  /// Returns the rate with the largest real part, of all modes that the grid resolves. A steady state starts from that
  /// of `nearby`. Without `nearby`, the point is the deck's own, and a mistake in the deck is thrown.
  std::optional<Growth> leading(const OnsetPoint& point, const Growth* nearby);
  /// Returns the rate with the largest real part, of the few that are nearest to that of `nearby`.
  std::optional<Growth> followed(const OnsetPoint& point, const Growth& nearby);

  /// Says why the last point that had no growth rate had none.
  const std::string& lastFailure() const { return lastFailure_; }

 private:
  std::optional<Growth> measure(const OnsetPoint& point, const Growth* nearby, std::optional<Complex> near);
  std::optional<Growth> atOrBeside(const OnsetPoint& point, const BaseState* nearby, std::optional<Complex> near) const;
  std::shared_ptr<const BaseState> baseAt(const OnsetPoint& point, const BaseState* nearby) const;
  std::optional<Growth> rightmost(const OnsetPoint& point, const std::shared_ptr<const BaseState>& base,
                                  std::optional<Complex> near) const;
  bool isSpurious(const Growth& growth) const;

  const OnsetSubject& subject_;
  const OnsetRequest& request_;
  std::shared_ptr<const Mesh> mesh_;
  std::string lastFailure_;
};

}  // namespace lathe
