#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "lathe/numerics/array.hpp"

namespace lathe::benchmarks {

double median(Vector values);
std::string formatSeconds(double seconds);

/// Returns what it measured.
using TimedJob = std::function<double()>;
TimedJob timed(std::function<void()> work);

/// Runs each job in turn, `rounds` times over, so that all meet the same machine. Returns [job][round].
std::vector<Vector> inTurns(const std::vector<TimedJob>& jobs, int rounds);

enum class Bound : std::uint8_t { most, least };

/// Prints the median and the range of numerators[i] / denominators[i], beside its target.
/// Returns whether the median keeps to that.
bool reportRatio(const std::string& label, const Vector& numerators, const Vector& denominators, double target,
                 Bound bound = Bound::most);

/// Each returns whether its targets are met.
bool wholeProcesses();
bool scaling();
bool studyOverhead();
bool scan();
bool lineSteps();
bool systemSteps();
bool borders();
bool pieces();
bool tridiagonal();
bool planes();
bool cylinder();
bool flowSteps();
bool threadScaling();
bool rankScaling();

}  // namespace lathe::benchmarks
