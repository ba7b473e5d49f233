// Checkpoints that an earlier version wrote must restart in every later one. readers_test.py opens the stored results.
#include "lathe/io/checkpoint/checkpoint.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

namespace fs = std::filesystem;

struct StoredCheckpoint : TemporaryFolder {
  // Two more steps. The initial value is not finite, so the answer can come only from the file.
  Result resumed(const fs::path& checkpoint, Assignments assignments = {}) const {
    assignments.insert(assignments.end(),
                       {"time.end=2.04", "fields.T.initial=log(-1 - x)",
                        "output={probes: {T: 'at(T, x=0.5, y=0.25)', v: 'at(u_y, x=0.5, y=0.25)'}}"});
    return run(deckWith(deck, assignments), {.output = std::nullopt, .restart = checkpoint});
  }

  static void checkClosedForm(const Result& result, double margin) {
    CHECK(result.time.value_or(Result::Time{}).steps == 102);
    CHECK_THAT(probe(result, "T"), near(std::pow(2.04, 3) * 0.3125 + 0.5, margin));
    CHECK_THAT(probe(result, "v"), near(2.04 * 0.125, margin));
    for (const Result::FieldError& error : result.errors) CHECK(error.max < margin);
  }

  // With states that mean nothing today, as if the solver's unknowns had changed since.
  fs::path withForeignStates(Checkpoint checkpoint) const {
    LoopState& loop = checkpoint.loop;
    loop.state = Vector(5, 1.0);
    loop.levels.assign(loop.reachedBy.size(), loop.state);
    loop.places = {{{0, 5}}, 5};
    writeCheckpoint(checkpoint, path() / "checkpoint.nc");
    return path() / "checkpoint.nc";
  }

  fs::path file = LATHE_SOURCE "/tests/io/formats/version-1/checkpoint.nc";
  std::string deck = contentsOf(file.parent_path() / "deck.yaml");
};

}  // namespace

TEST_CASE_METHOD(StoredCheckpoint, "A checkpoint of format version 1 restarts with its history") {
  checkClosedForm(resumed(file), 1e-12);
}

TEST_CASE_METHOD(StoredCheckpoint, "A checkpoint of format version 1 restarts on another grid") {
  checkClosedForm(resumed(file, {exactly("x", "jacobi-galerkin", 8)}), 1e-5);
}

TEST_CASE_METHOD(StoredCheckpoint, "A checkpoint does not depend on how lathe prints, rounds or orders things") {
  Checkpoint checkpoint = readCheckpoint(file);
  checkpoint.deck = deck;
  checkpoint.stepping.fixedStep = std::nextafter(checkpoint.stepping.fixedStep, 1);
  checkpoint.axes[1].interval.from = std::nextafter(checkpoint.axes[1].interval.from, 1);
  std::ranges::reverse(checkpoint.scalars);
  std::ranges::reverse(checkpoint.loop.values);
  for (std::vector<Vector>& level : checkpoint.loop.levelValues) std::ranges::reverse(level);
  checkClosedForm(resumed(withForeignStates(checkpoint)), 1e-12);
}

TEST_CASE_METHOD(StoredCheckpoint, "A checkpoint does not depend on the defaults of its day") {
  Checkpoint checkpoint = readCheckpoint(file);
  checkpoint.deck = deckWith(deck, {"discretization=null"}).yaml();
  checkClosedForm(resumed(withForeignStates(checkpoint), {exactly("x", "jacobi-galerkin", 8)}), 1e-5);
}

}  // namespace lathe::tests
