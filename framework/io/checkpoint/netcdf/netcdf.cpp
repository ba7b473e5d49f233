// Writes and reads a Dataset as a netCDF-4 file.
#include <fcntl.h>
#include <netcdf.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include "lathe/io/checkpoint/dataset.hpp"
#include "lathe/numerics/error.hpp"
#include "lathe/numerics/library_limits.hpp"
#include "seal.hpp"

namespace lathe {
namespace {

using Name = std::array<char, NC_MAX_NAME + 1>;
using Counts = std::vector<std::size_t>;

void check(int status) {
  if (status != NC_NOERR) throw ComputationError(nc_strerror(status));
}

// netCDF would read a backslash as a slash, and so use another file.
void requireNoBackslash(const std::filesystem::path& path) {
  if (path.string().find('\\') != std::string::npos) throw ComputationError("netCDF takes no backslash in a path");
}

// HDF5 does not recover from a write that fails, so the room for the file is claimed once beforehand.
void requireRoom(const std::filesystem::path& path, const Dataset& data) {
  // Empirical: 64 KiB allow for HDF5's own structures. Too few would let a write fail after all.
  constexpr std::size_t bytesOfHeaders = 1U << 16U;
  std::size_t bytes = bytesOfHeaders;
  for (const auto& [name, text] : data.texts) bytes += text.size();
  for (const auto& [name, dimensions] : data.arrays) {
    std::size_t arrayBytes = sizeof(double);
    for (const auto& [label, size] : dimensions) arrayBytes *= size;
    bytes += arrayBytes;
  }
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  const int failure = descriptor < 0 ? errno : posix_fallocate(descriptor, 0, static_cast<off_t>(bytes));
  if (descriptor >= 0) close(descriptor);
  if (failure != 0) throw ComputationError(std::generic_category().message(failure));
}

class NetcdfFile final : public ArrayFile {
 public:
  NetcdfFile(int id, std::filesystem::path path) : id_(id), path_(std::move(path)) {}
  NetcdfFile(const NetcdfFile&) = delete;
  NetcdfFile& operator=(const NetcdfFile&) = delete;
  ~NetcdfFile() override {
    const std::scoped_lock lock(fileLibraryMutex());
    if (id_ >= 0) nc_close(id_);
  }

  void write(const Box& box, View values) override {
    const std::scoped_lock lock(fileLibraryMutex());
    check(nc_put_vara_double(id_, variable(box), counts(box.start).data(), counts(box.count).data(), values.data()));
  }

  void read(const Box& box, Span values) const override {
    const std::scoped_lock lock(fileLibraryMutex());
    check(nc_get_vara_double(id_, variable(box), counts(box.start).data(), counts(box.count).data(), values.data()));
  }

  void close() override {
    const std::scoped_lock lock(fileLibraryMutex());
    check(nc_close(std::exchange(id_, -1)));
    seal(path_);
  }

 private:
  static Counts counts(const std::vector<Index>& indices) { return {indices.begin(), indices.end()}; }

  int variable(const Box& box) const {
    int number = 0;
    check(nc_inq_varid(id_, box.array.c_str(), &number));
    return number;
  }

  int id_;
  std::filesystem::path path_;
};

void defineArray(int file, const std::string& name, const Dataset::Dimensions& array) {
  std::vector<int> dimensions;
  for (const auto& [label, size] : array) {
    int& id = dimensions.emplace_back();
    if (nc_inq_dimid(file, label.c_str(), &id) != NC_NOERR) check(nc_def_dim(file, label.c_str(), size, &id));
  }
  int variable = 0;
  check(nc_def_var(file, name.c_str(), NC_DOUBLE, static_cast<int>(dimensions.size()), dimensions.data(), &variable));
  check(nc_def_var_fill(file, variable, NC_NOFILL, nullptr));
}

void readAttribute(int file, int number, Dataset& data) {
  Name name{};
  nc_type type = NC_NAT;
  std::size_t length = 0;
  check(nc_inq_attname(file, NC_GLOBAL, number, name.data()));
  check(nc_inq_att(file, NC_GLOBAL, name.data(), &type, &length));
  if (type == NC_CHAR) {
    std::string& text = data.texts[name.data()] = std::string(length, '\0');
    check(nc_get_att_text(file, NC_GLOBAL, name.data(), text.data()));
  } else if (length == 1 && type == NC_DOUBLE) {
    check(nc_get_att_double(file, NC_GLOBAL, name.data(), &data.numbers[name.data()]));
  } else if (length == 1 && (type == NC_INT || type == NC_INT64)) {
    check(nc_get_att_long(file, NC_GLOBAL, name.data(), &data.integers[name.data()]));
  }
}

void readShape(int file, int variable, Dataset& data) {
  Name name{};
  int rank = 0;
  std::array<int, NC_MAX_VAR_DIMS> dimensions{};
  check(nc_inq_var(file, variable, name.data(), nullptr, &rank, dimensions.data(), nullptr));
  if (rank == 0) return;
  Dataset::Dimensions& array = data.arrays[name.data()];
  for (int d = 0; d < rank; ++d) {
    std::size_t size = 0;
    check(nc_inq_dim(file, dimensions[d], name.data(), &size));
    array.emplace_back(name.data(), size);
  }
}

}  // namespace

ArrayFile* latheCreateDataset(const std::filesystem::path& path, const Dataset& data) {
  requireNoBackslash(path);
  requireRoom(path, data);
  std::unique_ptr<NetcdfFile> file;  // The file takes the lock to close, so it must outlive the guard below.
  const std::scoped_lock lock(fileLibraryMutex());
  int id = 0;
  check(nc_create(path.c_str(), NC_NETCDF4, &id));
  file = std::make_unique<NetcdfFile>(id, path);
  std::map<std::string, std::string> texts = data.texts;
  texts["source"] = "lathe " LATHE_VERSION;
  for (const auto& [name, text] : texts) check(nc_put_att_text(id, NC_GLOBAL, name.c_str(), text.size(), text.data()));
  for (const auto& [name, value] : data.integers)
    check(nc_put_att_long(id, NC_GLOBAL, name.c_str(), NC_INT64, 1, &value));
  for (const auto& [name, value] : data.numbers)
    check(nc_put_att_double(id, NC_GLOBAL, name.c_str(), NC_DOUBLE, 1, &value));
  for (const auto& [name, array] : data.arrays) defineArray(id, name, array);
  return file.release();
}

ArrayFile* latheOpenDataset(const std::filesystem::path& path, Dataset& data) {
  requireNoBackslash(path);
  std::unique_ptr<NetcdfFile> file;  // The file takes the lock to close, so it must outlive the guard below.
  const std::scoped_lock lock(fileLibraryMutex());
  int id = 0;
  check(nc_open(path.c_str(), NC_NOWRITE, &id));
  file = std::make_unique<NetcdfFile>(id, path);
  int variables = 0;
  int attributes = 0;
  check(nc_inq(id, nullptr, &variables, &attributes, nullptr));
  for (int number = 0; number < attributes; ++number) readAttribute(id, number, data);
  for (int variable = 0; variable < variables; ++variable) readShape(id, variable, data);
  return file.release();
}

}  // namespace lathe
