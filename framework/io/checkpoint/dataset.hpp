#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// The attributes of a netCDF file, and the shapes of its arrays.
struct Dataset {
  using Dimensions = std::vector<std::pair<std::string, std::size_t>>;  ///< the name and size of each dimension

  std::map<std::string, std::string> texts;
  std::map<std::string, Index> integers;
  std::map<std::string, double> numbers;
  std::map<std::string, Dimensions> arrays;
};

/// Reads and writes the arrays of a Dataset, box by box. Failures are ComputationErrors with the library's own words.
class ArrayFile {
 public:
  /// A rectangular part of an array, with a start and a count along each dimension.
  struct Box {
    std::string array;
    std::vector<Index> start;
    std::vector<Index> count;
  };

  virtual ~ArrayFile() = default;
  virtual void write(const Box& box, View values) = 0;
  virtual void read(const Box& box, Span values) const = 0;
  /// Completes a new file, with a checksum of the whole at its end.
  virtual void close() = 0;
};

/// Writes a file with these attributes, whose arrays `fill` writes. All ranks call it, and then `fill`, which gets a
/// file on the leader only. The old file is replaced in one move, once the new one is safely on disk. Throws a
/// ComputationError, and leaves the old one, if it cannot.
void writeDataset(const Dataset& data, const std::filesystem::path& path, const std::function<void(ArrayFile*)>& fill);

/// What the bytes of a file show, before netCDF reads them.
enum class FileCondition : std::uint8_t {
  sound,  ///< as writeDataset left it
  empty,
  cutShort,
  damaged,
  unsealed,  ///< netCDF-4 or HDF5, but without the checksum at its end
  classic,   ///< an older kind of netCDF
  foreign,   ///< not netCDF at all
};

/// Reads the whole file to tell its condition. Throws an InputError if it cannot.
FileCondition inspectDataset(const std::filesystem::path& path);

/// Reads a netCDF file, which should have passed inspectDataset(). It throws an InputError for whatever cannot be read.
class DatasetReader {
 public:
  explicit DatasetReader(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  const Dataset& data() const { return data_; }
  /// Appends the box to `values`.
  void read(const ArrayFile::Box& box, Vector& values) const;

 private:
  std::filesystem::path path_;
  Dataset data_;
  std::unique_ptr<ArrayFile> file_;
};

// The module `netcdf` exports these functions.
extern "C" {
[[gnu::visibility("default")]] ArrayFile* latheCreateDataset(const std::filesystem::path& path, const Dataset& data);
[[gnu::visibility("default")]] ArrayFile* latheOpenDataset(const std::filesystem::path& path, Dataset& data);
[[gnu::visibility("default")]] FileCondition latheInspectDataset(const std::filesystem::path& path);
}

}  // namespace lathe
