// The module that wraps MPI and Epetra implements these interfaces.
#pragma once

#include <memory>
#include <optional>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// Describes one chunk of an array in an exchange: a run of `size` doubles, with an id that all ranks agree on.
struct Chunk {
  int id;
  int size;
};

/// Brings each rank the chunks that it wants, from the one rank that holds each. Arrays hold their chunks in order.
class Exchange {
 public:
  virtual ~Exchange() = default;
  virtual void perform(View held, Span wanted) const = 0;
  /// These two count the messages and the doubles that this rank receives from others in one exchange.
  virtual Index messages() const = 0;
  virtual Index doubles() const = 0;
};

/// Lets a group of ranks communicate. All of them must make the same calls in the same order.
class Communicator {
 public:
  virtual ~Communicator() = default;
  /// Tells whether this MPI lets the process have further threads that do not call it.
  virtual bool allowsThreads() const = 0;
  virtual int rank() const = 0;
  virtual int size() const = 0;
  virtual void sum(Span values) const = 0;
  virtual void max(Span values) const = 0;
  virtual void broadcast(int from, std::span<std::byte> bytes) const = 0;
  /// Sending and receiving involve only rank 0, which receives, and the one rank that sends.
  virtual void sendToLeader(std::span<const std::byte> bytes) const = 0;
  virtual void receive(int from, std::span<std::byte> bytes) const = 0;
  virtual std::unique_ptr<Exchange> plan(const std::vector<Chunk>& held, const std::vector<Chunk>& wanted) const = 0;
  /// Returns a new group of the first `count` ranks, and null on the others.
  virtual std::unique_ptr<Communicator> first(int count) const = 0;
  /// Sleeps until all ranks have called it, and returns the least of their values. After `timeout` seconds it gives up
  /// and returns nothing.
  virtual std::optional<int> waitForAll(int value, double timeout) const = 0;
  /// Ends MPI in good order.
  virtual void finish() const = 0;
  /// Kills all ranks.
  virtual void abort(int status) const = 0;
};

/// Starts MPI, and returns all its ranks.
extern "C" [[gnu::visibility("default")]] Communicator* latheStartMpi();

}  // namespace lathe
