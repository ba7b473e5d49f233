#include "lathe/analysis/eigen/eigen_analysis.hpp"

#include <algorithm>

#include "lathe/analysis/eigen/eigen_keys.hpp"
#include "lathe/diagnostics/data/uncut_features.hpp"
#include "lathe/diagnostics/regrid/spurious_eigenvalues.hpp"

namespace lathe {
namespace {

void declareEigenvalue(const DeckNode& root, Statement& statement) {
  const DeckNode section = root.at("eigen", "");
  const DeckNode variable = section.at("variable", "lambda");
  if (statement.findConstant(variable.text()) != nullptr)
    variable.fail("'" + variable.text() + "' is also a constant. Remove it there");
  if (const Statement::Definition* i = statement.findConstant("i"))
    i->formula.fail("in an eigenproblem, i is the imaginary unit. Choose another name");
  statement.symbols.insert(statement.symbols.end(), {{"i", section.place()}, {variable.text(), variable.place()}});
}

void addEigenfunctions(EigenSolver& solver, const std::vector<EigenMode>& modes, const Job& job, Answer& answer) {
  const Mesh& mesh = *answer.mesh;
  const bool isComplex = std::ranges::any_of(mesh.problem().scalars, &ScalarProblem::isComplex) ||
                         std::ranges::any_of(modes, [](const EigenMode& mode) { return mode.value.imag() != 0; });
  answer.output = job.openOutput(mesh, OutputLayout::Times::modes, isComplex);
  for (std::size_t k = 0; k < modes.size(); ++k) {
    Eigenfunction function = solver.eigenfunction(modes[k]);
    const Solution real(mesh, std::move(function.real), static_cast<double>(k));
    const Solution imaginary(mesh, std::move(function.imaginary), 0);
    answer.output->write(real, {}, isComplex ? &imaginary : nullptr);
    answer.watch.look(real, " in eigenfunction " + std::to_string(k));
    if (k > 0) continue;
    answer.solution.emplace(real);
    answer.imaginary.emplace(imaginary);
  }
}

class EigenAnalysis final : public Analysis {
 public:
  EigenAnalysis(const DeckNode& section, Scope& scope)
      : request_(readEigenRequest(section, scope)),
        eigenvalue_(Expression::symbol(section.at("variable", "").text())) {}

  Traits traits() const override {
    const SizeRule rawSizes{
        "raw-spectrum-n",
        "the spectrum of `count: all` grows with n, and meets no tolerance. Give n or count a number"};
    return {.dependence = {.eigenvalue = eigenvalue_},
            .sizes = request_.count ? SizeRule() : rawSizes,
            .whyOneRank = eigenvaluesNeedOneRank};
  }

  Plan plan(const Mesh& mesh) const override { return planPencil(mesh); }

  Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    EigenSolver::create(*mesh, plan(*mesh), request_);
    return {mesh, job};
  }

  Answer solve(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    return solveEigenproblem(mesh, request_, job);
  }

 private:
  EigenRequest request_;
  Expression eigenvalue_;
};

}  // namespace

EigenRequest readEigenRequest(const DeckNode& section, Scope& scope) {
  // This is the default of docs/eigenproblems.md.
  constexpr int defaultCount = 1;
  section.allowOnly({"variable", "count", "near", "select"});
  EigenRequest request{defaultCount, 0, false, section.place()};
  if (const auto count = section.find("count"); count && count->word() == "all") {
    request.count.reset();
  } else if (count) {
    request.count = readEigenvalueCount(Formula(*count), scope, ", or all");
  }
  const auto near = section.find("near");
  request.near = Shift(near).valueIn(scope);
  if (const auto select = section.find("select")) {
    request.largestReal = select->word() == "largest-real";
    if (!request.largestReal && select->word() != "nearest")
      select->fail("unknown choice '" + select->text() + "'. " +
                   suggestion(select->text(), {"largest-real", "nearest"}));
    if (request.largestReal && near) near->fail("select: largest-real takes its place. Remove one of the two");
  }
  return request;
}

Answer solveEigenproblem(const std::shared_ptr<const Mesh>& mesh, const EigenRequest& request, const Job& job) {
  job.requireFeasible(*mesh);
  Answer answer(mesh, job);
  Result& result = answer.result;
  warnOfUncutFeatures(*mesh, answer.warnings);
  const std::unique_ptr<EigenSolver> solver = EigenSolver::create(*mesh, planPencil(*mesh), request);
  result.seconds.setup = job.clock.seconds();
  const Spectrum spectrum =
      located(request.place, [&] { return findEigenvalues(*solver, *mesh, request, answer.warnings); });
  result.seconds.solve = job.clock.seconds() - result.seconds.setup;
  result.eigenvalues = spectrum.values;
  result.eigenvalueErrors = spectrum.errors;
  const auto found = static_cast<double>(spectrum.values.size());
  answer.spectrum = {solver->scale(), request.count ? 1 - found / static_cast<double>(*request.count) : 0};
  // Other eigenvalues of the same problem are the answer to another question.
  answer.fingerprint ^=
      (request.near.real() + request.near.imag() * imaginaryUnit() + (request.largestReal ? timeSymbol() : 0)).hash();
  addEigenfunctions(*solver, spectrum.modes, job, answer);
  return answer;
}

AnalysisKind eigenAnalysis() {
  const auto read = [](const DeckNode& root, Scope& scope) -> std::unique_ptr<Analysis> {
    return std::make_unique<EigenAnalysis>(root.at("eigen", ""), scope);
  };
  return {"eigen", {}, "eigenproblems", read, declareEigenvalue};
}

}  // namespace lathe
