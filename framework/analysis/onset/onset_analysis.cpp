#include "lathe/analysis/onset/onset_analysis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lathe/analysis/eigen/eigen_analysis.hpp"
#include "lathe/analysis/onset/confirmation.hpp"
#include "lathe/analysis/onset/critical_point.hpp"
#include "lathe/analysis/onset/onset_curves.hpp"

namespace lathe {
namespace {

std::unique_ptr<OnsetSubject> readSubject(const DeckNode& root, Scope& scope) {
  if (const auto stability = Stability::read(root, scope)) return steadySubject(*stability);
  return eigenSubject(root, scope);
}

void declareSubject(const DeckNode& root, Statement& statement) {
  const auto stability = root.find("stability");
  if (!root.find("eigen")) {
    if (stability) return;
    root.at("onset", "")
        .fail(
            "it needs growth rates. Add `stability: {}` to equations with dt, or `eigen: {variable: s}` to an "
            "eigenproblem");
  }
  if (stability) stability->fail("an onset takes its growth rates from one section. Remove either this one, or eigen");
  eigenAnalysis().declare(root, statement);
}

class OnsetAnalysis final : public Analysis {
 public:
  OnsetAnalysis(const DeckNode& root, Scope& scope)
      : subject_(readSubject(root, scope)), request_(readOnsetRequest(root, scope)) {}

  Traits traits() const override {
    Traits traits = subject_->traits();
    traits.parameters.push_back({request_.constant.name, request_.constant.place});
    for (const OnsetRequest::Constant& other : request_.over) traits.parameters.push_back({other.name, other.place});
    return traits;
  }

  Plan plan(const Mesh& mesh) const override { return subject_->plan(mesh); }

  Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    return subject_->check(mesh, job);
  }

  // The answer is that of the critical point, with the onset added.
  Answer solve(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    // These report a bad request or folder now, and not after the work.
    job.requireFeasible(*mesh);
    job.openOutput(*mesh, OutputLayout::Times::steady);
    const double setup = job.clock.seconds();
    GrowthMeter meter(*subject_, request_, mesh);
    const CriticalPoint critical = findCriticalPoint(meter);
    const NeutralPoint& neutral = critical.neutral;
    Warnings warnings;
    const double error = confirmedError(meter, critical, warnings);
    const auto growth = neutral.isFlat ? neutral.growth : meter.followed(neutral.point(), neutral.growth);
    if (!growth) request_.fail(meter.lastFailure());

    const Deck deck = deckAt(growth->point, job.deck);
    Answer answer =
        subject_->answerAt(*growth, !neutral.isFlat, {deck, job.request, job.options, job.warnings, job.clock});
    answer.warnings.add(warnings);
    // The critical point differs a little from grid to grid, but the question is the same.
    answer.fingerprint = mesh->problem().fingerprint;
    answer.onset = {neutral.unit(), critical.searchError()};
    addOnset(*growth, error + std::abs(growth->point.value - neutral.value), answer);
    answer.result.seconds = {setup, job.clock.seconds() - setup};
    if (answer.output->wantsOnsetCurves()) answer.output->setOnsetCurves(curvesThrough(meter, neutral));
    return answer;
  }

 private:
  // The files describe the critical point, so the deck that they store has its constants.
  Deck deckAt(const OnsetPoint& point, Deck deck) const {
    for (const auto& [name, value] : request_.parametersAt(point))
      deck.set(fmt::format("constants.{}={}", name, value));
    return deck;
  }

  void addOnset(const Growth& critical, double error, Answer& answer) const {
    const double frequency = std::abs(critical.rate.imag()) > critical.noise ? critical.rate.imag() : 0;
    Result::Onset onset{request_.constant.name, critical.point.value, error, frequency};
    for (std::size_t j = 0; j < request_.over.size(); ++j)
      onset.over.emplace_back(request_.over[j].name, critical.point.over[j]);
    // As probes, the critical constants reach the tables and figures of a study.
    auto& probes = answer.result.probes = onset.over;
    probes.emplace(probes.begin(), onset.constant, onset.value);
    std::erase_if(probes, [&](const auto& probe) {
      return std::ranges::count(answer.mesh->problem().probes, probe.first, &Probe::name) > 0;
    });
    answer.result.onset = std::move(onset);
  }

  std::unique_ptr<OnsetSubject> subject_;
  OnsetRequest request_;
};

}  // namespace

AnalysisKind onsetAnalysis() {
  const auto read = [](const DeckNode& root, Scope& scope) -> std::unique_ptr<Analysis> {
    return std::make_unique<OnsetAnalysis>(root, scope);
  };
  return {"onset", {"eigen", "stability"}, "onsets of instability", read, declareSubject};
}

}  // namespace lathe
