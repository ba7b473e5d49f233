#include "lathe/io/staging.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <utility>

#include "lathe/numerics/error.hpp"
#include "lathe/runtime/log.hpp"

namespace lathe {

namespace fs = std::filesystem;

namespace {

constexpr const char* hiddenPrefix = ".unfinished-";

using Renames = std::vector<std::pair<fs::path, fs::path>>;

bool isTaken(const fs::path& path) { return exists(symlink_status(path)); }

// Returns a path in the folder that is not taken, with a number after the stem if need be.
fs::path unusedPath(const fs::path& folder, const std::string& stem, const std::string& extension = "") {
  fs::path path = folder / (stem + extension);
  for (int number = 2; isTaken(path); ++number) path = folder / (stem + "-" + std::to_string(number) + extension);
  return path;
}

void renameAllOrNone(const Renames& renames) {
  for (std::size_t done = 0; done < renames.size(); ++done) {
    try {
      fs::rename(renames[done].first, renames[done].second);
    } catch (const fs::filesystem_error&) {
      for (std::error_code ignored; done-- > 0;) fs::rename(renames[done].second, renames[done].first, ignored);
      throw;
    }
  }
}

}  // namespace

std::error_code synchronize(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY);
  if (descriptor < 0) return {errno, std::generic_category()};
  const int failure = fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;  // Not every file system offers fsync.
  close(descriptor);
  return {failure, std::generic_category()};
}

Staging::Staging(fs::path folder) : folder_(std::move(folder)) {
  std::error_code failure;
  fs::create_directories(folder_, failure);
  std::string name = (folder_ / hiddenPrefix).string() + "XXXXXX";
  if (!failure && mkdtemp(name.data()) == nullptr) failure.assign(errno, std::generic_category());
  if (failure) refuse(folder_, "cannot write there: " + failure.message() + ". Choose another folder with --output");
  path_ = name;
}

Staging::~Staging() {
  std::error_code ignored;
  if (!path_.empty() && !outlastsFailure_) fs::remove_all(path_, ignored);
}

void Staging::writeText(const std::string& name, const std::string& text) const {
  if (std::ofstream(path_ / name) << text << std::flush) return;
  throw ComputationError("cannot write " + (folder_ / name).string() + ". Check the free space");
}

// A folder of the user's must not be lost for a file of the same name.
void Staging::requireReplaceable(const fs::path& name) const {
  if (is_directory(folder_ / name) && !is_directory(path_ / name))
    throw fs::filesystem_error("", folder_ / name, std::make_error_code(std::errc::is_a_directory));
}

void Staging::moveIntoPlace(const std::vector<fs::path>& names) {
  std::vector<fs::path> taken;
  std::ranges::copy_if(names, std::back_inserter(taken), [&](const fs::path& name) { return isTaken(folder_ / name); });
  Renames renames;
  if (!taken.empty() && subfolderForEarlier_.empty() && !subfolderForNew_.empty()) {
    folder_ = unusedPath(folder_, subfolderForNew_);
    fs::create_directory(folder_);
  } else if (!taken.empty()) {
    for (const fs::path& name : taken) requireReplaceable(name);
    for (const fs::path& file : fs::recursive_directory_iterator(path_)) {
      if (const std::error_code failure = synchronize(file)) throw fs::filesystem_error("", file, failure);
    }
    // All earlier files leave first, so the folder never shows a mixture of two runs.
    const fs::path aside =
        subfolderForEarlier_.empty() ? path_ / "replaced" : unusedPath(folder_, subfolderForEarlier_);
    fs::create_directory(aside);
    for (const fs::path& name : taken) renames.emplace_back(folder_ / name, aside / name);
  }
  for (const fs::path& name : names) renames.emplace_back(path_ / name, folder_ / name);
  renameAllOrNone(renames);
}

void Staging::rescue(const fs::path& folder, const std::string& hidden, const std::string& subfolder) {
  if (!hidden.starts_with(hiddenPrefix) || fs::path(hidden).has_parent_path()) return;
  std::error_code ignored;  // The run may have finished, or have written elsewhere.
  fs::rename(folder / hidden, unusedPath(folder, subfolder), ignored);
}

std::vector<fs::path> Staging::commit() {
  std::vector<fs::path> files;
  try {
    for (const auto& entry : fs::directory_iterator(path_)) files.push_back(entry.path().filename());
    std::ranges::sort(files);
    moveIntoPlace(files);
  } catch (const fs::filesystem_error& failure) {
    throw ComputationError("cannot put the results in place, because of " + failure.path1().string() + ": " +
                           failure.code().message() + ". The earlier files are intact. Take the new ones from " +
                           std::exchange(path_, {}).string());
  }
  for (fs::path& file : files) file = folder_ / file;
  outlastsFailure_ = false;
  return files;
}

Backup::Backup(fs::path file) : file_(std::move(file)) {
  std::error_code failure;
  if (!is_regular_file(file_, failure)) return;
  backup_ = unusedPath(file_.parent_path(), file_.stem().string() + "-earlier", file_.extension());
  fs::create_hard_link(file_, backup_, failure);
  if (failure) fs::rename(file_, backup_, failure);  // Not every file system has links.
  if (!failure) return;
  throw ComputationError("cannot keep the earlier " + file_.string() + ": " + failure.message() +
                         ". Check the folder and the free space");
}

Backup::~Backup() {
  if (backup_.empty()) return;
  std::error_code ignored;
  if (!exists(file_, ignored)) {
    fs::rename(backup_, file_, ignored);
  } else if (equivalent(file_, backup_, ignored)) {
    discard();
  } else {
    logWarning("the earlier {} is kept as {}", file_.string(), backup_.string());
  }
}

void Backup::discard() {
  std::error_code ignored;
  if (!backup_.empty()) fs::remove(std::exchange(backup_, {}), ignored);
}

}  // namespace lathe
