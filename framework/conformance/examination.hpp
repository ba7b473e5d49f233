#pragma once

#include "lathe/analysis/run/run.hpp"
#include "lathe/conformance/conformance.hpp"
#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// The checks on one plugin. A check is declined if the plugin itself refuses it, and fails on any other error.
class Examination {
 public:
  explicit Examination(const PluginUnderTest& plugin);

  /// The plugin with its parameters, as one line of a deck.
  const std::string& choice() const { return choice_; }
  const PluginDeclaration& declaration() const { return declaration_; }
  template <class Interface>
  Chosen<Interface> create() const {
    const Deck deck("{domain: {x: [0, 1]}, fields: {u: {equation: u = 0}}, plugin: " + choice_ + "}", "check-plugin");
    return Scope(std::make_shared<Statement>(readStatement(deck.root())))
        .choose<Interface>(deck.root().at("plugin", ""));
  }

  using Measure = std::function<double()>;
  void atMost(const std::string& check, double limit, const Measure& measure);
  void atLeast(const std::string& check, double limit, const Measure& measure);
  void holds(const std::string& check, const std::function<bool()>& test);
  /// Runs a group of checks, unless the plugin declines what they all need.
  void within(const std::string& situation, const std::function<void()>& checks);

  std::vector<Verdict> verdicts() const;

 private:
  void attempt(const std::string& check, const std::function<void()>& work);
  void judge(const std::string& check, Verdict::Measurement limit, const Measure& measure);

  const PluginDeclaration& declaration_;
  std::string signature_;  // in the place of its errors
  std::string choice_;
  std::string situation_;
  std::vector<Verdict> verdicts_;
};

/// The largest error of any field in a deck.
double errorOfDeck(const Deck& deck);
double errorOfDeck(const std::string& text);
/// The largest gap between two arrays; infinite if their sizes differ.
double gapBetween(View a, View b);

void examineBasis(Examination& exam);
void examineMapping(Examination& exam);
void examineBoundary(Examination& exam);
void examineIntegrator(Examination& exam);
void examineModel(Examination& exam);
void examineWriter(Examination& exam);

}  // namespace lathe
