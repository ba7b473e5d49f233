#include "lathe/conformance/examination.hpp"

#include "lathe/runtime/loading/registry.hpp"

namespace lathe {
namespace {

using Status = Verdict::Status;

// For a parameter that has no default. A number cannot be guessed.
std::optional<std::string> sampleOf(const Parameter& parameter) {
  if (parameter.type == Parameter::Type::function) return "(s + s^3/2)/1.5";
  if (parameter.type == Parameter::Type::equation) return "dx(u) = 1 - 3*u";
  return std::nullopt;
}

}  // namespace

Examination::Examination(const PluginUnderTest& plugin)
    : declaration_(loadPlugin(findPlugin(plugin.kind, plugin.name))),
      signature_(plugin.kind + " '" + plugin.name + "': ") {
  Deck holder("plugin: {}", "check-plugin");
  holder.set("plugin.type='" + plugin.name + "'");
  for (const Parameter& parameter : declaration_.parameters) {
    if (const auto sample = sampleOf(parameter); sample && !parameter.fallback)
      holder.set("plugin." + parameter.name + "=" + *sample);
  }
  for (const std::string& assignment : plugin.assignments) holder.set("plugin." + assignment);
  choice_ = holder.root().at("plugin", "").yaml();
}

void Examination::attempt(const std::string& check, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& refusal) {
    const std::string message = refusal.what();
    const std::size_t own = message.find(signature_);
    const bool isOwn = own != std::string::npos;
    verdicts_.push_back({check, isOwn ? Status::declined : Status::failed, std::nullopt,
                         isOwn ? message.substr(own + signature_.size()) : message});
  } catch (const std::exception& failure) {
    verdicts_.push_back({check, Status::failed, std::nullopt, failure.what()});
  } catch (...) {
    verdicts_.push_back({check, Status::failed, std::nullopt, "it threw something that is no std::exception"});
  }
}

void Examination::judge(const std::string& check, Verdict::Measurement limit, const Measure& measure) {
  attempt(situation_ + check, [&] {
    limit.value = measure();
    const bool passes = limit.isLowerLimit ? limit.value >= limit.limit : limit.value <= limit.limit;
    verdicts_.push_back({situation_ + check, passes ? Status::passed : Status::failed, limit});
  });
}

void Examination::atMost(const std::string& check, double limit, const Measure& measure) {
  judge(check, {0, limit, false}, measure);
}

void Examination::atLeast(const std::string& check, double limit, const Measure& measure) {
  judge(check, {0, limit, true}, measure);
}

void Examination::holds(const std::string& check, const std::function<bool()>& test) {
  attempt(situation_ + check, [&] {
    const Status status = test() ? Status::passed : Status::failed;
    verdicts_.push_back({situation_ + check, status});
  });
}

void Examination::within(const std::string& situation, const std::function<void()>& checks) {
  situation_ = situation + ": ";
  attempt(situation, checks);
  situation_.clear();
}

std::vector<Verdict> Examination::verdicts() const {
  std::vector<Verdict> all = verdicts_;
  if (std::ranges::count(all, Status::declined, &Verdict::status) == std::ssize(all))
    all.push_back({"it accepts at least one of these problems", Status::failed});
  return all;
}

double errorOfDeck(const Deck& deck) {
  const Result result = run(deck, {});
  if (result.errors.empty())
    throw InputError("the deck has no exact solution to compare with. Give it `exact` or `manufactured`");
  Vector errors;
  for (const Result::FieldError& error : result.errors) errors.push_back(error.max);
  return maxAbs(errors);
}

double errorOfDeck(const std::string& text) { return errorOfDeck(Deck(text, "check-plugin")); }

double gapBetween(View a, View b) {
  if (a.size() != b.size()) return INFINITY;
  Vector gap(a.begin(), a.end());
  addScaled(-1, b, gap);
  return maxAbs(gap);
}

}  // namespace lathe
