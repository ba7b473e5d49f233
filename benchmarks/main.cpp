#include <cblas.h>

#include <iostream>
#include <map>

#include "lathe/numerics/error.hpp"
#include "lathe/runtime/process.hpp"
#include "lathe/runtime/ranks/launch.hpp"
#include "measure.hpp"

// Runs the benchmarks that are named, or all. The exit status is 1 if a target is missed.
int main(int argc, char** argv) try {
  using namespace lathe::benchmarks;
  // A child's peak memory counts this process's too, so those that make it grow come last.
  const std::vector<std::pair<std::string, bool (*)()>> ordered{{"processes", wholeProcesses},
                                                                {"ranks", rankScaling},
                                                                {"scaling", scaling},
                                                                {"study", studyOverhead},
                                                                {"scan", scan},
                                                                {"lines", lineSteps},
                                                                {"systems", systemSteps},
                                                                {"borders", borders},
                                                                {"pieces", pieces},
                                                                {"planes", planes},
                                                                {"cylinder", cylinder},
                                                                {"flows", flowSteps},
                                                                {"threads", threadScaling},
                                                                {"tridiagonal", tridiagonal}};
  const std::map<std::string, bool (*)()> benchmarks(ordered.begin(), ordered.end());
  std::vector<std::string> known;
  for (const auto& [name, benchmark] : ordered) known.push_back(name);
  lathe::tuneProcess();
  if (!lathe::Launch::isParallel())
    std::cout << "OpenBLAS: " << openblas_get_corename() << " kernels, " << openblas_get_num_threads()
              << " thread(s)\n";
  bool met = true;
  for (const std::string& name : argc > 1 ? std::vector<std::string>(argv + 1, argv + argc) : known) {
    if (!benchmarks.contains(name))
      throw lathe::InputError("there is no benchmark '" + name + "'. " + lathe::suggestion(name, known));
    met &= benchmarks.at(name)();
  }
  return met ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << "error: " << failure.what() << '\n';
  return 2;
}
