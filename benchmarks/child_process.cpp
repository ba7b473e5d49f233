#include "child_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "lathe/numerics/error.hpp"
#include "lathe/runtime/stopwatch.hpp"

namespace lathe::benchmarks {

int spawn(std::vector<std::string> words, int input, int output) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  input < 0 ? posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0)
            : posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  if (output >= 0) posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  pid_t child = 0;
  const int status = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0) throw std::runtime_error("cannot start " + words[0]);
  return child;
}

Usage runProgram(const std::vector<std::string>& words, const std::function<void(FILE*)>& readOutput) {
  const std::unique_ptr<FILE, int (*)(FILE*)> printed(std::tmpfile(), std::fclose);
  if (!printed) throw std::runtime_error("cannot make a temporary file");
  const Stopwatch clock;
  int status = 0;
  rusage usage{};
  if (wait4(spawn(words, -1, fileno(printed.get())), &status, 0, &usage) < 0 || status != 0 ||
      std::fseek(printed.get(), 0, SEEK_SET) != 0) {
    throw std::runtime_error("this failed: " + joined(words, " "));
  }
  const double seconds = clock.seconds();
  if (readOutput) readOutput(printed.get());
  const auto secondsOf = [](timeval time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  return {seconds, secondsOf(usage.ru_utime) + secondsOf(usage.ru_stime), 1024 * static_cast<double>(usage.ru_maxrss)};
}

ProcessCost runProcess(const std::vector<std::string>& command) {
  nlohmann::json seconds;
  const Usage usage =
      runProgram(command, [&](FILE* printed) { seconds = nlohmann::json::parse(printed).at("seconds"); });
  return {seconds.at("setup"), seconds.at("solve"), seconds.at("total"), usage.peakBytes};
}

}  // namespace lathe::benchmarks
