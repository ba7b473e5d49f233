#pragma once

#include <complex>
#include <filesystem>
#include <optional>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// What a run reports.
struct Result {
  struct Axis {
    std::string name;
    std::string basis;
    std::string mapping;
    Index n;
  };
  struct Time {
    std::string integrator;
    double step;
    Index steps;
    double end;
  };
  struct FieldError {
    std::string field;
    double max;
    double l2;
  };
  /// The steady states that a continuation passed, in order.
  struct Branch {
    struct Point {
      double value;                                        ///< of the constant
      Vector sizes;                                        ///< the root mean square of each field
      Vector probes;                                       ///< in the order of the result's
      std::vector<std::complex<double>> growthRates = {};  ///< largest real part first; empty without `stability`
    };
    std::string constant;
    std::vector<std::string> fields;
    std::vector<Point> points = {};
  };
  struct Event {
    std::string type;  ///< "fold" or "bifurcation"
    double value;
    std::size_t point;     ///< of the branch, which holds the event itself
    double frequency = 0;  ///< the imaginary part of the rate that crosses zero
  };
  struct Seconds {
    double setup = 0;
    double solve = 0;
    double total = 0;
  };
  /// The critical point, at which the leading growth rate is zero.
  struct Onset {
    std::string constant;
    double value;
    double error;                                           ///< an estimate for the value
    double frequency;                                       ///< the imaginary part of the rate that crosses zero
    std::vector<std::pair<std::string, double>> over = {};  ///< the constants over which the value is least
  };

  /// The pieces of an axis that has several.
  struct Pieces {
    std::string axis;
    Vector breaks;
    std::vector<Index> sizes;  ///< the n of each piece
  };

  std::string title;
  std::optional<std::string> failure;  ///< in a study, why the run failed; the rest is then empty
  std::vector<Axis> axes;
  Index unknowns = 0;
  std::optional<double> resolutionError;  ///< relative; what the search for n estimates along the axes that it chose
  std::optional<Time> time;
  std::vector<FieldError> errors;
  std::vector<std::pair<std::string, double>> probes;       ///< NaN where one has no value
  std::vector<std::pair<std::string, double>> constraints;  ///< of a model: the root mean square of what should vanish
  std::optional<std::vector<std::complex<double>>> eigenvalues;
  Vector eigenvalueErrors;      ///< an estimate for each; empty for a raw spectrum
  bool areGrowthRates = false;  ///< whether they tell the stability of the fields, which are then no eigenfunctions
  std::optional<double> condition;
  std::optional<Branch> branch;
  std::vector<Event> events;
  std::vector<std::string> equations;  ///< from `check`: how each was split
  Seconds seconds;
  std::vector<std::string> warnings;
  std::vector<std::filesystem::path> files;
  /// The iterations of all linear solves, which is 0 if they were direct. There is none if nothing was solved.
  std::optional<Index> linearIterations;
  std::optional<Onset> onset = std::nullopt;
  std::vector<Pieces> pieces = {};

  /// The largest modulus of an eigenvalue.
  double spectralRadius() const;
  /// How many eigenvalues lie above the real axis by more than round-off.
  Index complexPairs() const;
  /// The values of the events, under names that runs can share: "fold.0", "fold.1", "bifurcation.0".
  std::vector<std::pair<std::string, double>> namedEvents() const;
};

}  // namespace lathe
