#include "lathe/study/workers.hpp"

#include <poll.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <system_error>

#include "lathe/numerics/error.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/ranks/team.hpp"

namespace lathe {
namespace {

constexpr Index noJob = -1;

// Says which job is next, and which each worker is doing. It lies in memory that the processes share.
struct SharedProgress {
  std::atomic<Index> next;
  std::array<std::atomic<Index>, CPU_SETSIZE> current;  // by worker
};

// Precedes the bytes of a job's outcome in a worker's pipe.
struct Header {
  Index job;
  std::size_t size;
};

[[noreturn]] void failToStart() {
  throw ComputationError("cannot start a worker: " + std::generic_category().message(errno));
}

// Sends or receives exactly `size` bytes. Returns false if the pipe ends or fails first.
bool transfer(int descriptor, void* data, std::size_t size, bool sends) {
  for (auto* bytes = static_cast<char*>(data); size > 0;) {
    const ssize_t done = sends ? write(descriptor, bytes, size) : read(descriptor, bytes, size);
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) return false;
    bytes += done;
    size -= done;
  }
  return true;
}

// Does jobs in forked worker processes, and replaces a worker that dies.
class Pool {
 public:
  explicit Pool(const Jobs& jobs) : jobs_(jobs) {
    void* shared = mmap(nullptr, sizeof(SharedProgress), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) failToStart();
    progress_ = new (shared) SharedProgress();
    processes_.resize(std::min<Index>(RunContext::current().settings().threads, jobs.count));
    pipes_.resize(processes_.size(), {-1, POLLIN, 0});
  }
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  ~Pool() {
    for (std::size_t w = 0; w < pipes_.size(); ++w) {
      if (pipes_[w].fd < 0) continue;
      kill(processes_[w], SIGKILL);
      reap(w);
    }
    munmap(progress_, sizeof(SharedProgress));
  }

  void run() {
    for (std::size_t w = 0; w < pipes_.size(); ++w) start(w);
    while (std::ranges::any_of(pipes_, [](const pollfd& pipe) { return pipe.fd >= 0; })) {
      if (poll(pipes_.data(), pipes_.size(), -1) < 0) continue;
      for (std::size_t w = 0; w < pipes_.size(); ++w) {
        if (pipes_[w].revents != 0 && !receive(pipes_[w].fd)) replace(w);
      }
    }
  }

 private:
  void start(std::size_t worker) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) failToStart();
    progress_->current[worker] = noJob;
    processes_[worker] = fork();
    if (processes_[worker] == 0) serve(worker, ends[1]);
    close(ends[1]);
    if (processes_[worker] < 0) failToStart();
    pipes_[worker].fd = ends[0];
  }

  // Does jobs in a worker until none is left. The worker leaves without unwinding, since all that it could clean up
  // belongs to the caller.
  [[noreturn]] void serve(std::size_t worker, int descriptor) noexcept {
    const bool isVerbose = RunContext::current().settings().isVerbose && team::leads();
    const RunContext alone({.isVerbose = isVerbose, .countsOwnTimeOnly = true});
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (Index job = progress_->next++; job < jobs_.count; job = progress_->next++) {
      progress_->current[worker] = job;
      std::string bytes = jobs_.work(job);
      const Header header{job, bytes.size()};
      bytes.insert(0, reinterpret_cast<const char*>(&header), sizeof header);
      if (!transfer(descriptor, bytes.data(), bytes.size(), true)) break;
      progress_->current[worker] = noJob;
    }
    _exit(0);
  }

  bool receive(int descriptor) {
    Header header{};
    if (!transfer(descriptor, &header, sizeof header, false)) return false;
    bytes_.resize(header.size);
    if (!transfer(descriptor, bytes_.data(), header.size, false)) return false;
    jobs_.finished(header.job, bytes_);
    return true;
  }

  int reap(std::size_t worker) {
    close(pipes_[worker].fd);
    pipes_[worker].fd = -1;
    int status = 0;
    waitpid(processes_[worker], &status, 0);
    return status;
  }

  void replace(std::size_t worker) {
    const int status = reap(worker);
    if (const Index job = progress_->current[worker]; job != noJob) {
      const std::string how =
          WIFSIGNALED(status) ? "was ended by signal " + std::to_string(WTERMSIG(status)) : "exited";
      jobs_.crashed(job, "the process of this run " + how + ". It may have run out of memory, or a plugin has crashed");
    }
    if (progress_->next < jobs_.count) start(worker);
  }

  const Jobs& jobs_;
  SharedProgress* progress_;
  std::vector<pid_t> processes_;
  std::vector<pollfd> pipes_;
  std::string bytes_;
};

}  // namespace

void doOnRanks(const Jobs& jobs) {
  if (team::size() == 1) return Pool(jobs).run();
  // The turns shift from round to round, so that no rank gets all the costly values of a key.
  const auto ownerOf = [](Index job) { return static_cast<int>((job + job / team::size()) % team::size()); };
  // Ranks hold a batch's outcomes in memory, and wait for each other after it. Empirical: this balances the two costs.
  constexpr Index jobsPerRank = 2048;
  const Index batch = jobsPerRank * team::size();
  for (Index first = 0; first < jobs.count; first += batch) {
    const Index end = std::min(jobs.count, first + batch);
    std::vector<Index> own;
    for (Index job = first; job < end; ++job) {
      if (ownerOf(job) == team::self()) own.push_back(job);
    }
    std::vector<std::string> outcomes(end - first);  // Each starts with F if it finished, or C if it crashed.
    const Jobs share{std::ssize(own), [&](Index i) { return jobs.work(own[i]); },
                     [&](Index i, const std::string& bytes) { outcomes[own[i] - first] = "F" + bytes; },
                     [&](Index i, const std::string& cause) { outcomes[own[i] - first] = "C" + cause; }};
    Pool(share).run();
    team::idleBarrier();
    for (Index job = first; job < end; ++job) {
      const std::string outcome = team::fetch(ownerOf(job), outcomes[job - first]);
      if (team::leads()) (outcome[0] == 'F' ? jobs.finished : jobs.crashed)(job, outcome.substr(1));
    }
  }
}

}  // namespace lathe
