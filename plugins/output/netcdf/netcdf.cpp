#include <netcdf.h>

#include <utility>

#include "lathe/interfaces/writer.hpp"
#include "reservation.hpp"

namespace lathe::netcdf {
namespace {

// Raised whenever a reader of the old layout would misread the new one.
constexpr int formatVersion = 1;

// More than all that does not grow with the records.
std::size_t bytesOfHeaders(const OutputLayout& layout) {
  constexpr std::size_t bytesForFile = 1U << 16U;
  constexpr std::size_t bytesForVariable = 1U << 14U;
  std::size_t bytes = bytesForFile + layout.title.size() + layout.deck.size();
  for (const OutputLayout::Axis& axis : layout.axes) bytes += sizeof(double) * axis.points.size();
  for (const OutputLayout::Field& field : layout.fields) bytes += bytesForVariable * field.components.size();
  return bytes + bytesForVariable * layout.numbers.size();
}

class NetcdfRecording final : public Recording {
 public:
  NetcdfRecording(const OutputLayout& layout, const std::filesystem::path& path)
      : layout_(layout), path_(path), room_(path) {
    room_.extendBy(bytesOfHeaders(layout));
    // netCDF would take some relative names for addresses, and a backslash for a slash.
    const std::string name = canonical(path_);
    if (name.find('\\') != std::string::npos)
      throw InputError("netCDF takes no backslash in a path. Choose another folder with --output");
    check(nc_create(name.c_str(), NC_NETCDF4, &file_.id));
    room_.extendBy(0);  // it has emptied the file
    describe(NC_GLOBAL, "format", "lathe solution");
    check(nc_put_att_int(file_.id, NC_GLOBAL, "format_version", NC_INT, 1, &formatVersion));
    describe(NC_GLOBAL, "source", "lathe " LATHE_VERSION);
    describe(NC_GLOBAL, "title", layout.title);
    describe(NC_GLOBAL, "coordinate_system", layout.coordinates);
    describe(NC_GLOBAL, "deck", layout.deck);

    std::vector<int> dimensions;
    const bool isModes = layout.times == OutputLayout::Times::modes;
    const std::string record = isModes ? "eigenfunction" : "t";
    if (isSeries()) dimensions.push_back(defineDimension(record, NC_UNLIMITED));
    if (layout.times != OutputLayout::Times::steady)
      time_ = defineVariable(record, dimensions, isModes ? NC_INT : NC_DOUBLE);
    if (layout.times == OutputLayout::Times::last) describe(NC_GLOBAL, "coordinates", "t");
    for (const std::string& number : layout.numbers) numbers_.push_back(defineVariable(number, dimensions));
    for (const OutputLayout::Axis& axis : layout.axes) {
      dimensions.push_back(defineDimension(axis.name, axis.points.size()));
      const int variable = defineVariable(axis.name, {dimensions.back()});
      const std::array interval{axis.interval.from, axis.interval.to};
      check(nc_put_att_double(file_.id, variable, "interval", NC_DOUBLE, interval.size(), interval.data()));
      if (axis.ends[0] == End::Kind::periodic) describe(variable, "topology", "periodic");
      check(nc_put_var_double(file_.id, variable, axis.points.data()));
    }
    for (const OutputLayout::Field& field : layout.fields) {
      for (const OutputLayout::Component& component : field.components) {
        variables_.push_back(defineVariable(component.name, dimensions));
        if (field.isVector) describe(variables_.back(), "component_of", field.name);
      }
    }
    if (!variables_.empty()) recordBytes_ += variables_.size() * bytesOfRecord(variables_.front(), layout.axes.size());
    if (!numbers_.empty()) recordBytes_ += numbers_.size() * bytesOfRecord(numbers_.front(), 0);
  }

  void write(const Slab& slab) override {
    if (slab.first == 0) {
      room_.extendBy(recordBytes_);
      ++records_;
    }
    const std::size_t record = records_ - 1;
    if (time_) check(nc_put_var1_double(file_.id, *time_, &record, &slab.time));
    for (std::size_t k = 0; k < numbers_.size(); ++k)
      check(nc_put_var1_double(file_.id, numbers_[k], &record, &slab.numbers[k]));
    std::vector<std::size_t> start(isSeries() ? 1 : 0, record);
    std::vector<std::size_t> count(start.size(), 1);
    for (const OutputLayout::Axis& axis : layout_.axes) {
      const bool outermost = &axis == layout_.axes.data();
      start.push_back(outermost ? slab.first : 0);
      count.push_back(outermost ? slab.count : axis.points.size());
    }
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      check(nc_put_vara_double(file_.id, variables_[i], start.data(), count.data(), slab.values[i].data()));
    }
  }

  void flush() override { check(nc_sync(file_.id)); }

  void close(const Outcome& outcome) override {
    if (const auto& values = outcome.result.eigenvalues; values && !values->empty()) {
      room_.extendBy(2 * sizeof(double) * values->size());
      const int dimension = defineDimension("eigenvalue", values->size());
      Vector real;
      Vector imaginary;
      for (const auto value : *values) {
        real.push_back(value.real());
        imaginary.push_back(value.imag());
      }
      check(nc_put_var_double(file_.id, defineVariable("eigenvalue_real", {dimension}), real.data()));
      check(nc_put_var_double(file_.id, defineVariable("eigenvalue_imag", {dimension}), imaginary.data()));
    }
    check(nc_close(std::exchange(file_.id, -1)));
  }

 private:
  struct OpenFile {
    int id = -1;
    ~OpenFile() {
      if (id >= 0) nc_abort(id);
    }
  };

  bool isSeries() const {
    return layout_.times == OutputLayout::Times::series || layout_.times == OutputLayout::Times::modes;
  }

  // Chunks are stored whole, also where they reach past the grid.
  std::size_t bytesOfRecord(int variable, std::size_t axes) const {
    constexpr std::size_t bytesBesideChunk = 256;
    std::array<std::size_t, 4> chunk{};
    int storage = 0;
    check(nc_inq_var_chunking(file_.id, variable, &storage, chunk.data()));
    std::size_t chunks = 1;
    std::size_t chunkBytes = sizeof(double);
    for (std::size_t a = 0; a < axes; ++a) {
      const std::size_t points = layout_.axes[a].points.size();
      const std::size_t length = storage == NC_CHUNKED ? chunk[isSeries() ? a + 1 : a] : points;
      chunks *= (points + length - 1) / length;
      chunkBytes *= length;
    }
    return chunks * (chunkBytes + bytesBesideChunk);
  }

  // HDF5 aborts on a dimension that is named after an earlier variable.
  void requireFree(const std::string& name) const {
    if (int variable = 0; nc_inq_varid(file_.id, name.c_str(), &variable) != NC_NOERR) return;
    throw InputError("solution.nc would hold two things called '" + name + "'. Rename that field");
  }

  int defineDimension(const std::string& name, std::size_t size) const {
    requireFree(name);
    int dimension = 0;
    check(nc_def_dim(file_.id, name.c_str(), size, &dimension));
    return dimension;
  }

  int defineVariable(const std::string& name, const std::vector<int>& dimensions, nc_type type = NC_DOUBLE) const {
    requireFree(name);
    int variable = 0;
    check(nc_def_var(file_.id, name.c_str(), type, static_cast<int>(dimensions.size()), dimensions.data(), &variable));
    return variable;
  }

  void describe(int variable, const char* name, const std::string& text) const {
    check(nc_put_att_text(file_.id, variable, name, text.size(), text.data()));
  }

  void check(int status) const {
    if (status == NC_NOERR) return;
    throw ComputationError("cannot write " + path_.string() + ": " + nc_strerror(status) +
                           ". Check the folder and the free space");
  }

  const OutputLayout& layout_;
  std::filesystem::path path_;
  Reservation room_;
  OpenFile file_;
  std::optional<int> time_;
  std::vector<int> variables_;
  std::vector<int> numbers_;
  std::size_t recordBytes_ = 0;
  std::size_t records_ = 0;
};

}  // namespace

class Netcdf final : public Writer {
 public:
  static constexpr const char* description = "solution.nc: netCDF-4 with named dimensions and the deck, for xarray";

  Wishes wishes() const override { return {.numbersAlone = true}; }

  std::unique_ptr<Recording> open(const OutputLayout& layout, const std::filesystem::path& folder) const override {
    return std::make_unique<NetcdfRecording>(layout, folder / "solution.nc");
  }
};

}  // namespace lathe::netcdf

LATHE_PLUGIN(lathe::netcdf::Netcdf)
