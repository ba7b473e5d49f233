#include "lathe/study/run_record.hpp"

#include <cstring>

#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

// One walk over a record serves both directions, so they cannot disagree.
class Archive {
 public:
  Archive(std::string bytes, bool reads) : bytes_(std::move(bytes)), reads_(reads) {}
  std::string& bytes() { return bytes_; }

  template <class... Parts>
  void operator()(Parts&... parts) {
    (move(parts), ...);
  }

 private:
  void moveBytes(void* data, std::size_t size) {
    if (size == 0) return;
    if (reads_) {
      std::memcpy(data, &bytes_.at(position_), size);
      position_ += size;
    } else {
      bytes_.append(static_cast<const char*>(data), size);
    }
  }

  template <class T>
  void move(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      moveBytes(&value, sizeof value);
    } else if constexpr (requires { value.has_value(); }) {
      bool present = value.has_value();
      move(present);
      if (present) move(value ? *value : value.emplace(typename T::value_type{}));
    } else {
      std::size_t size = value.size();
      move(size);
      value.resize(size);
      if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
        moveBytes(value.data(), size * sizeof value[0]);
      } else {
        for (auto& item : value) move(item);
      }
    }
  }

  void move(Result::Axis& axis) { (*this)(axis.name, axis.basis, axis.mapping, axis.n); }
  void move(Result::Time& time) { (*this)(time.integrator, time.step, time.steps, time.end); }
  void move(Result::FieldError& error) { (*this)(error.field, error.max, error.l2); }
  void move(std::pair<std::string, double>& probe) { (*this)(probe.first, probe.second); }
  void move(Result::Branch::Point& point) { (*this)(point.value, point.sizes, point.probes, point.growthRates); }
  void move(Result::Branch& branch) { (*this)(branch.constant, branch.fields, branch.points); }
  void move(Result::Event& event) { (*this)(event.type, event.value, event.point, event.frequency); }
  void move(OutputLayout::Axis& axis) { (*this)(axis.name, axis.direction, axis.interval, axis.ends, axis.points); }
  void move(OutputLayout::Component& component) { (*this)(component.name, component.direction); }
  void move(OutputLayout::Field& field) { (*this)(field.name, field.isVector, field.components); }
  void move(Portrait& portrait) { (*this)(portrait.problem, portrait.axes, portrait.fields, portrait.values); }
  void move(ComparisonSample& sample) {
    (*this)(sample.problem, sample.unresolved, sample.timeOrder, sample.isSpectrum, sample.names, sample.samples,
            sample.portrait);
  }
  void move(Result& result) {
    (*this)(result.title, result.failure, result.axes, result.unknowns, result.resolutionError, result.time,
            result.errors, result.probes, result.constraints, result.eigenvalues, result.eigenvalueErrors,
            result.areGrowthRates, result.condition, result.branch, result.events, result.seconds, result.warnings);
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
