#include "lathe/study/run_record.hpp"

#include <cstring>

#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

// Packs a record into bytes, or unpacks it. One walk over the record serves both directions, so they cannot disagree.
class Archive {
 public:
  Archive(std::string bytes, bool reads) : bytes_(std::move(bytes)), reads_(reads) {}
  std::string& bytes() { return bytes_; }

  template <class... Parts>
  void operator()(Parts&... parts) {
    (serialize(parts), ...);
  }

 private:
  void serializeBytes(void* data, std::size_t size) {
    if (size == 0) return;
    if (reads_) {
      std::memcpy(data, &bytes_.at(position_), size);
      position_ += size;
    } else {
      bytes_.append(static_cast<const char*>(data), size);
    }
  }

  template <class T>
  void serialize(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      serializeBytes(&value, sizeof value);
    } else if constexpr (requires { value.has_value(); }) {
      bool present = value.has_value();
      serialize(present);
      if (present) serialize(value ? *value : value.emplace(typename T::value_type{}));
    } else {
      std::size_t size = value.size();
      serialize(size);
      value.resize(size);
      if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
        serializeBytes(value.data(), size * sizeof value[0]);
      } else {
        for (auto& item : value) serialize(item);
      }
    }
  }

  void serialize(Result::Pieces& pieces) { (*this)(pieces.axis, pieces.breaks, pieces.sizes); }
  void serialize(Result::Axis& axis) { (*this)(axis.name, axis.basis, axis.mapping, axis.n); }
  void serialize(Result::Time& time) { (*this)(time.integrator, time.step, time.steps, time.end); }
  void serialize(Result::FieldError& error) { (*this)(error.field, error.max, error.l2); }
  void serialize(std::pair<std::string, double>& probe) { (*this)(probe.first, probe.second); }
  void serialize(Result::Branch::Point& point) { (*this)(point.value, point.sizes, point.probes, point.growthRates); }
  void serialize(Result::Branch& branch) { (*this)(branch.constant, branch.fields, branch.points); }
  void serialize(Result::Event& event) { (*this)(event.type, event.value, event.point, event.frequency); }
  void serialize(Result::Onset& onset) {
    (*this)(onset.constant, onset.value, onset.error, onset.frequency, onset.over);
  }
  void serialize(OutputLayout::Axis& axis) {
    (*this)(axis.name, axis.direction, axis.interval, axis.ends, axis.points);
  }
  void serialize(OutputLayout::Component& component) { (*this)(component.name, component.direction); }
  void serialize(OutputLayout::Field& field) { (*this)(field.name, field.isVector, field.components); }
  void serialize(Portrait& portrait) { (*this)(portrait.problem, portrait.axes, portrait.fields, portrait.values); }
  void serialize(ComparisonSample& sample) {
    (*this)(sample.problem, sample.unresolved, sample.timeOrder, sample.isSpectrum, sample.names, sample.samples,
            sample.portrait);
  }
  void serialize(Result& result) {
    (*this)(result.title, result.failure, result.axes, result.pieces, result.unknowns, result.resolutionError,
            result.time, result.errors, result.probes, result.constraints, result.eigenvalues, result.eigenvalueErrors,
            result.areGrowthRates, result.condition, result.branch, result.events, result.seconds, result.warnings,
            result.linearIterations, result.onset);
  }

  std::string bytes_;
  bool reads_;
  std::size_t position_ = 0;
};

[[noreturn]] void failToStore() {
  throw ComputationError("cannot keep the runs in a temporary file. Check the free space in /tmp");
}

}  // namespace

std::string packed(const RunRecord& record) {
  RunRecord copy = record;
  Archive archive("", false);
  archive(copy.result, copy.sample);
  return std::move(archive.bytes());
}

RunRecord unpacked(const std::string& bytes) {
  RunRecord record;
  Archive(bytes, true)(record.result, record.sample);
  return record;
}

RecordStore::RecordStore(Index count) : file_(std::tmpfile(), std::fclose), places_(count) {
  if (!file_) failToStore();
}

void RecordStore::put(Index run, const std::string& bytes) {
  if (std::fseek(file_.get(), 0, SEEK_END) != 0) failToStore();
  places_[run] = {std::ftell(file_.get()), bytes.size()};
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) failToStore();
}

RunRecord RecordStore::get(Index run) const {
  std::string bytes(places_[run].second, '\0');
  if (std::fseek(file_.get(), places_[run].first, SEEK_SET) != 0 ||
      std::fread(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size())
    failToStore();
  return unpacked(bytes);
}

}  // namespace lathe
