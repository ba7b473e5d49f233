#include "lathe/io/checkpoint/dataset.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "lathe/io/staging.hpp"
#include "lathe/numerics/error.hpp"
#include "lathe/runtime/loading/module.hpp"
#include "lathe/runtime/ranks/team.hpp"

namespace lathe {
namespace {

namespace fs = std::filesystem;

void replaceDurably(const fs::path& draft, const fs::path& path) {
  std::error_code failure = synchronize(draft);
  if (!failure) fs::rename(draft, path, failure);
  if (failure) throw ComputationError(failure.message());
  // The new name outlasts a loss of power only once the folder is on the disk too. Some file systems cannot see to
  // that, which loses nothing now.
  [[maybe_unused]] const std::error_code unsupported = synchronize(path.parent_path());
}

[[noreturn]] void refuseAsUnreadable(const fs::path& path, const ComputationError& cause) {
  refuse(path, std::string("cannot read it (") + cause.what() +
                   "). It is damaged, or not a netCDF file. Check the path, or copy the file again");
}

// Returns the canonical path of a file that must exist. netCDF would take some relative names for addresses.
fs::path existingFile(const fs::path& path) {
  std::error_code failure;
  fs::path file = canonical(path, failure);
  if (failure) refuse(path, "cannot open it: " + failure.message() + ". Check the path");
  if (!is_regular_file(file, failure)) refuse(path, "this is not a file. Name the file itself");
  return file;
}

}  // namespace

void writeDataset(const Dataset& data, const fs::path& path, const std::function<void(ArrayFile*)>& fill) {
  const auto create = reinterpret_cast<decltype(&latheCreateDataset)>(moduleSymbol("netcdf", "latheCreateDataset"));
  const fs::path draft = absolute(path).parent_path() / fmt::format(".{}.unfinished", path.filename().string());
  try {
    std::unique_ptr<ArrayFile> file;
    team::onLeader([&] { file.reset(create(draft, data)); });
    fill(file.get());
    team::onLeader([&] {
      file->close();
      replaceDurably(draft, path);
    });
  } catch (const ComputationError& cause) {
    if (team::leads()) unlink(draft.c_str());
    throw ComputationError("cannot write " + path.string() + ": " + cause.what() +
                           ". Any earlier file of that name is intact. Check the folder and the free space");
  }
}

FileCondition inspectDataset(const fs::path& path) {
  const fs::path file = existingFile(path);
  const auto inspect = reinterpret_cast<decltype(&latheInspectDataset)>(moduleSymbol("netcdf", "latheInspectDataset"));
  try {
    return inspect(file);
  } catch (const ComputationError& cause) {
    refuse(path, std::string("cannot read it: ") + cause.what() + ". Check its permissions, and the disk");
  }
}

DatasetReader::DatasetReader(fs::path path) : path_(std::move(path)) {
  const fs::path file = existingFile(path_);
  const auto open = reinterpret_cast<decltype(&latheOpenDataset)>(moduleSymbol("netcdf", "latheOpenDataset"));
  try {
    file_.reset(open(file, data_));
  } catch (const ComputationError& cause) {
    refuseAsUnreadable(path_, cause);
  }
}

void DatasetReader::read(const ArrayFile::Box& box, Vector& values) const {
  double size = 1;
  for (const Index count : box.count) size *= static_cast<double>(count);
  if (size == 0) return;
  located(path_, [&] { requireMemory(size); });
  values.resize(values.size() + static_cast<std::size_t>(size));
  try {
    file_->read(box, Span(values).last(static_cast<std::size_t>(size)));
  } catch (const ComputationError& cause) {
    refuseAsUnreadable(path_, cause);
  }
}

}  // namespace lathe
