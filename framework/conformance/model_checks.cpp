#include <fmt/core.h>

#include "lathe/conformance/examination.hpp"
#include "lathe/interfaces/model.hpp"

namespace lathe {

// The equations of its own class are not known here. Those come with --deck.
void examineModel(Examination& exam) {
  exam.create<Model>();
  for (const bool evolves : {false, true}) {
    const std::string deck = fmt::format(
        "model: {}\ndomain: {{x: [0, 1], y: [0, 1]}}\ndiscretization: {{x: {{n: 14}}, y: {{n: 14}}}}\n{}\n"
        "fields: {{u: {{equation: dt(u) = lap(u), manufactured: sin(x + y), boundary: {{all: u = 0}}}}}}",
        exam.choice(), evolves ? "time: {step: 0.05, end: 0.2}" : "");
    exam.atMost(fmt::format("the error in the {} equation, or 0 if it refuses that", evolves ? "heat" : "Poisson"),
                1e-8, [&] {
                  try {
                    return errorOfDeck(deck);
                  } catch (const InputError& refusal) {
                    if (std::string(refusal.what()).find(": model '") == std::string::npos) throw;
                    return 0.0;
                  }
                });
  }
}

}  // namespace lathe
