// The team is the ranks that share a run. Without MPI it has one rank, and every function here acts locally.
// All ranks run the same code, so a decision must rest on values that all of them share: those that these return.
#pragma once

#include <algorithm>
#include <exception>
#include <functional>
#include <map>
#include <string>

#include "lathe/runtime/ranks/communicator.hpp"

namespace lathe::team {

/// Returns the number of this rank, counted from 0.
int self();
int size();
/// Tells whether this is rank 0, the leader, which writes the files and prints.
inline bool leads() { return self() == 0; }

double sum(double value);
void sum(Span values);
/// Returns the largest value of all ranks, or NaN if any of them is NaN.
double max(double value);
void max(Span values);
inline double min(double value) { return -max(-value); }
inline bool any(bool holds) { return max(holds ? 1 : 0) > 0; }

/// These three act like their namesakes in numerics/array.hpp, on an array of which each rank has a part.
inline double maxAbs(View part) { return max(lathe::maxAbs(part)); }
inline bool allFinite(View part) { return !any(!lathe::allFinite(part)); }
inline double dot(View x, View y) { return sum(lathe::dot(x, y)); }
/// Returns the highest entry of all ranks' parts minus the lowest.
double spread(View part);

/// Returns, on every rank, the text of the lowest rank whose text is not empty.
std::string firstText(std::string own);
/// The leader gets the array of one rank, and the others get an empty one.
Vector fetch(int from, View own);
std::string fetch(int from, const std::string& own);
/// Waits for the others without keeping a core busy.
void idleBarrier();

/// Throws on every rank the failure of the lowest rank that has one. `own` is null on a rank that has not failed.
void shareFailure(const std::exception_ptr& own);

/// Runs work that may fail on some ranks only, and then fails on all. The work must not communicate.
template <class Work>
void failTogether(const Work& work) {
  if (size() == 1) return work();
  std::exception_ptr failure;
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  shareFailure(failure);
}

/// Runs work on the leader alone. If the work fails, all ranks do.
template <class Work>
void onLeader(const Work& work) {
  failTogether([&] {
    if (leads()) work();
  });
}

/// Returns the exchange that this key stands for, which `make` plans when it is first needed.
const Exchange& exchangeFor(const std::vector<Index>& key,
                            const std::function<std::unique_ptr<Exchange>(const Communicator&)>& make);
void perform(const Exchange& exchange, View held, Span wanted);

/// Counts what this rank has received in exchanges, and the reductions in which it has taken part.
struct Traffic {
  Index messages = 0;
  Index bytes = 0;
  Index reductions = 0;
};
Traffic traffic();

/// Holds the state of a team, which the run's context owns.
struct Members {
  std::unique_ptr<Communicator> ranks;  ///< null for a single rank
  std::map<std::vector<Index>, std::unique_ptr<Exchange>> exchanges;
  Traffic traffic;
};

/// Makes these ranks the team; null stands for this one alone.
void form(std::unique_ptr<Communicator> ranks);
/// Leaves the first `count` ranks in the team. Returns whether this is one of them.
bool narrow(int count);

/// Asks for the run to start again on at most `most` ranks. All ranks throw it when a problem must be solved by fewer.
/// It is no Error, since nothing is wrong.
struct TooMany : std::exception {
  TooMany(Index ranks, std::string why) : most(static_cast<int>(std::max<Index>(ranks, 1))), reason(std::move(why)) {}

  int most;
  std::string reason;
};

/// Throws TooMany if the team has more than `most` ranks. A single rank is always allowed.
inline void limitTo(Index most, const std::string& reason) {
  if (size() > std::max<Index>(most, 1)) throw TooMany(most, reason);
}

}  // namespace lathe::team
