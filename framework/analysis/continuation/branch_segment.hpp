#pragma once

#include "lathe/analysis/continuation/corrector.hpp"
#include "lathe/analysis/steady/stability.hpp"

namespace lathe {

/// A steady state on a branch, with what is known of it so far.
struct BranchPoint {
  BranchVector at;
  std::optional<BranchVector> tangent = std::nullopt;
  std::optional<GrowthRates> rates = std::nullopt;
  std::string event = {};  ///< "fold", "bifurcation", or empty at an ordinary point
  double frequency = 0;    ///< at a bifurcation, the imaginary part of the growth rate that crosses
};

/// Locates the folds and bifurcations between two neighbouring points of a branch. It names each point between them by
/// its share of the way along their chord, from 0 to 1, and finds events as roots in that share.
class BranchSegment {
 public:
  /// Takes the two ends of the segment, which must both have their tangents.
  BranchSegment(Corrector& corrector, BranchPoint first, BranchPoint last, Warnings& warnings);

  /// Returns the folds and bifurcations in order, and then the last point. If the constant passes the value `end`, the
  /// segment stops there.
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
  std::map<double, BranchPoint> known_;  // the points found so far, by their share of the way
};

}  // namespace lathe
