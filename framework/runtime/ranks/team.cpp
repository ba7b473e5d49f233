#include "lathe/runtime/ranks/team.hpp"

#include <array>
#include <cmath>
#include <map>

#include "lathe/numerics/error.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/loading/registry.hpp"

namespace lathe::team {
namespace {

Members& members() { return RunContext::current().members(); }

const Communicator* communicator() { return members().ranks.get(); }

template <class Array, class Own>
Array fetched(int from, const Own& own) {
  if (self() != 0 && self() != from) return {};
  if (from == 0) return {own.begin(), own.end()};
  std::size_t length = own.size();
  if (self() == from) {
    communicator()->sendToLeader(std::as_bytes(std::span(&length, 1)));
    communicator()->sendToLeader(std::as_bytes(std::span(own)));
    return {};
  }
  communicator()->receive(from, std::as_writable_bytes(std::span(&length, 1)));
  Array array(length, 0);
  communicator()->receive(from, std::as_writable_bytes(std::span(array)));
  return array;
}

// Encodes a failure as a letter for its kind, followed by its message.
std::string encoded(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const InputError& error) {
    return std::string("I") + error.what();
  } catch (const std::bad_alloc&) {
    return "M";
  } catch (...) {
    return "C" + describeFailure();
  }
}

// Throws another rank's error. The text before the first colon is the error's place, so it must not get another.
template <class Kind>
[[noreturn]] void raise(const std::string& message) {
  const std::size_t colon = message.find(": ");
  if (colon == std::string::npos) throw Kind(message);
  Kind error(message.substr(colon + 2));
  error.locate(message.substr(0, colon));
  throw Kind(error);
}

}  // namespace

int self() { return communicator() == nullptr ? 0 : communicator()->rank(); }
int size() { return communicator() == nullptr ? 1 : communicator()->size(); }

void sum(Span values) {
  if (communicator() == nullptr) return;
  communicator()->sum(values);
  ++members().traffic.reductions;
}

void max(Span values) {
  if (communicator() == nullptr) return;
  communicator()->max(values);
  ++members().traffic.reductions;
}

double sum(double value) {
  sum(Span(&value, 1));
  return value;
}

double max(double value) {
  std::array both{std::isnan(value) ? 0 : value, std::isnan(value) ? 1.0 : 0.0};
  max(both);
  return both[1] > 0 ? NAN : both[0];
}

double spread(View part) {
  const auto [lowest, highest] = std::ranges::minmax(part);
  return max(highest) - min(lowest);
}

std::string firstText(std::string own) {
  const auto from = static_cast<int>(min(own.empty() ? size() : self()));
  if (communicator() == nullptr || from == size()) return own;
  std::size_t length = own.size();
  communicator()->broadcast(from, std::as_writable_bytes(std::span(&length, 1)));
  own.resize(length);
  communicator()->broadcast(from, std::as_writable_bytes(std::span(own)));
  return own;
}

Vector fetch(int from, View own) { return fetched<Vector>(from, own); }
std::string fetch(int from, const std::string& own) { return fetched<std::string>(from, own); }

void idleBarrier() {
  if (communicator() != nullptr) communicator()->waitForAll(0, INFINITY);
}

void shareFailure(const std::exception_ptr& own) {
  const std::string text = own ? encoded(own) : "";
  const std::string first = firstText(text);
  if (first.empty()) return;
  if (first == text) std::rethrow_exception(own);
  if (first[0] == 'M') throw std::bad_alloc();
  first[0] == 'I' ? raise<InputError>(first.substr(1)) : raise<ComputationError>(first.substr(1));
}

const Exchange& exchangeFor(const std::vector<Index>& key,
                            const std::function<std::unique_ptr<Exchange>(const Communicator&)>& make) {
  std::unique_ptr<Exchange>& known = members().exchanges[key];
  if (!known) known = make(*communicator());
  return *known;
}

void perform(const Exchange& exchange, View held, Span wanted) {
  exchange.perform(held, wanted);
  members().traffic.messages += exchange.messages();
  members().traffic.bytes += exchange.doubles() * static_cast<Index>(sizeof(double));
}

Traffic traffic() { return members().traffic; }

void form(std::unique_ptr<Communicator> ranks) {
  members().exchanges.clear();
  members().ranks = ranks && ranks->size() > 1 ? std::move(ranks) : nullptr;
}

bool narrow(int count) {
  const bool stays = self() < count;
  if (communicator() != nullptr) form(communicator()->first(count));
  return stays;
}

}  // namespace lathe::team
