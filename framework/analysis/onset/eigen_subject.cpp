// Gives an onset the eigenvalues of an `eigen` section as its growth rates.
#include "lathe/analysis/eigen/eigen_analysis.hpp"
#include "lathe/analysis/onset/subject.hpp"

namespace lathe {
namespace {

class EigenSubject final : public OnsetSubject {
 public:
  EigenSubject(const DeckNode& root, Scope& scope)
      : analysis_(eigenAnalysis().read(root, scope)), request_(readEigenRequest(root.at("eigen", ""), scope)) {
    if (!request_.count) {
      root.at("eigen", "")
          .at("count", "")
          .fail("a raw spectrum has spurious eigenvalues and no modes, so it does not go with onset. Give a number");
    }
  }

  Analysis::Traits traits() const override { return analysis_->traits(); }
  Plan plan(const Mesh& mesh) const override { return analysis_->plan(mesh); }
  Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    return analysis_->check(mesh, job);
  }

  BaseState baseOn(const std::shared_ptr<const Mesh>& mesh, const BaseState* /*nearby*/,
                   const OnsetRequest::Constant& /*constant*/) const override {
    return {mesh};
  }

  Disturbances disturbances(const BaseState& base, std::optional<Complex> near) const override {
    return {base.mesh, EigenSolver::create(*base.mesh, plan(*base.mesh), requestFor(near))};
  }

  // The critical mode must come first. Its real part puts it there, unless another is neutral too.
  Answer answerAt(const Growth& critical, bool isAlone, const Job& job) const override {
    const bool ranksByGrowth = request_.count > 1 && isAlone && critical.isExhaustive;
    Answer answer = solveEigenproblem(critical.base->mesh,
                                      requestFor(ranksByGrowth ? std::nullopt : std::optional(critical.rate)), job);
    // Empirical: two solves for one eigenvalue agree to far better than this share of its size.
    constexpr double sameShare = 1e-4;
    const ComplexVector listed = answer.result.eigenvalues.value_or(ComplexVector());
    if (listed.empty() ||
        std::abs(listed[0].real() - critical.rate.real()) > sameShare * (critical.scale + std::abs(critical.rate))) {
      answer.warnings.add(request_.place,
                          "the critical eigenvalue changes too much with n to be listed, so its mode is not "
                          "written. Raise n");
    }
    return answer;
  }

 private:
  EigenRequest requestFor(std::optional<Complex> near) const {
    return {request_.count, near.value_or(request_.near), !near, request_.place};
  }

  std::unique_ptr<Analysis> analysis_;
  EigenRequest request_;
};

}  // namespace

std::unique_ptr<OnsetSubject> eigenSubject(const DeckNode& root, Scope& scope) {
  return std::make_unique<EigenSubject>(root, scope);
}

}  // namespace lathe
