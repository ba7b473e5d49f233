// What the module that wraps MPI and Epetra offers.
#pragma once

#include <memory>
#include <optional>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// A run of doubles with a name that all ranks agree on.
struct Chunk {
  int id;
  int size;
};

/// Brings each rank the pieces that it wants, from the one rank that holds each. Arrays hold their pieces in order.
class Exchange {
 public:
  virtual ~Exchange() = default;
  virtual void perform(View held, Span wanted) const = 0;
  /// What this rank receives from others.
  virtual Index messages() const = 0;
  virtual Index doubles() const = 0;
};

/// A group of ranks. All of them must make the same calls in the same order.
class Communicator {
 public:
  virtual ~Communicator() = default;
  /// Whether this MPI lets the process have further threads that do not call it.
  virtual bool allowsThreads() const = 0;
  virtual int rank() const = 0;
  virtual int size() const = 0;
  virtual void sum(Span values) const = 0;
  virtual void max(Span values) const = 0;
  virtual void broadcast(int from, std::span<std::byte> bytes) const = 0;
  /// These two concern only rank 0 and one other.
  virtual void sendToLeader(std::span<const std::byte> bytes) const = 0;
  virtual void receive(int from, std::span<std::byte> bytes) const = 0;
  virtual std::unique_ptr<Exchange> plan(const std::vector<Chunk>& held, const std::vector<Chunk>& wanted) const = 0;
  /// A new group of the first `count` ranks; null on the others.
  virtual std::unique_ptr<Communicator> first(int count) const = 0;
  /// Sleeps until all have come, and returns the least of their values; or nothing, after so many seconds.
  virtual std::optional<int> meet(int value, double patience) const = 0;
  /// Ends MPI in good order, or else kills all ranks.
  virtual void finish() const = 0;
  virtual void abort(int status) const = 0;
};

/// Starts MPI, and returns all its ranks.
extern "C" [[gnu::visibility("default")]] Communicator* latheStartMpi();

}  // namespace lathe
