#pragma once

#include "lathe/analysis/continuation/corrector.hpp"
#include "lathe/analysis/steady/stability.hpp"

namespace lathe {

/// A steady state on a branch, with what is known of it so far.
struct BranchPoint {
  BranchVector at;
  std::optional<BranchVector> tangent = std::nullopt;
  std::optional<GrowthRates> rates = std::nullopt;
  std::string event = {};
  double frequency = 0;
};

/// The stretch between two neighbouring points of a branch, in which it looks for events.
class BranchSegment {
 public:
  /// Both points have their tangents.
  BranchSegment(Corrector& corrector, BranchPoint first, BranchPoint last, Warnings& warnings);

  /// The folds and bifurcations, in order, and then the last point. If it passes the constant `end`, it stops there.
  std::vector<BranchPoint> points(double end);

  /// Finds the growth rates of a point, if the deck asks for them and they are not known.
  static void addRates(Corrector& corrector, BranchPoint& point);

 private:
  using Measure = std::function<double(BranchPoint&)>;

  BranchPoint& pointAt(double share);
  double locate(double from, double to, double tolerance, const Measure& measure);
  std::optional<double> findFold();
  void findBifurcations(double to, std::optional<double> fold);

  Corrector& corrector_;
  Warnings& warnings_;
  BranchVector chord_;
  std::map<double, BranchPoint> known_;  // by their share of the way
};

}  // namespace lathe
