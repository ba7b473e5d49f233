#pragma once

#include <filesystem>
#include <iosfwd>

#include "lathe/interfaces/basis.hpp"
#include "lathe/interfaces/mapping.hpp"
#include "lathe/interfaces/result.hpp"

namespace lathe {

/// What a run will write. It stays valid until the recording is closed.
struct OutputLayout {
  struct Axis {
    std::string name;
    int direction;  ///< 0, 1 or 2, in the order x, y, z or r, phi, z
    Interval interval;
    std::array<End::Kind, 2> ends;
    Vector points;
  };
  struct Component {
    std::string name;
    int direction;  ///< as for an axis; 0 for a scalar
  };
  /// A complex field or eigenfunction comes as two fields, the second with "_imag" after its name.
  struct Field {
    std::string name;
    bool isVector;
    std::vector<Component> components;
    /// The field whose error this is, or else empty. The name is then that field's, with "_error".
    std::string errorOf = {};
    /// Whether this is a field of the critical mode, beside a steady state. Its name then has "_mode".
    bool isOfMode = false;
  };
  /// What the slabs' times are: none, the end, several, or the numbers 0, 1, ... of eigenfunctions.
  enum class Times : std::uint8_t { steady, last, series, modes };

  std::string title;
  std::string deck;         ///< as it was run, in YAML
  std::string coordinates;  ///< the system, as decks name it
  std::vector<Axis> axes;   ///< outermost first
  std::vector<Field> fields;
  Times times;
  /// The names of the deck's unknown numbers. A complex one comes as two, the second with "_imag" after its name.
  std::vector<std::string> numbers = {};

  /// Whether the slabs are of several times or eigenfunctions.
  bool isSeries() const { return times == Times::series || times == Times::modes; }
};

/// The fields at one time, on a range of points of the outermost axis. The slabs of a time come
/// in order.
struct Slab {
  double time;
  Index first;
  Index count;
  std::vector<View> values;  ///< for each component of each field, [count, other axes...]
  View numbers = {};         ///< the same in all slabs of a time
};

/// The largest magnitudes of a component's Chebyshev coefficients along an axis, by degree, or of its
/// Fourier coefficients, by wavenumber. They are of the last time, or of the first eigenfunction.
struct Decay {
  std::string component;
  std::string axis;
  Vector magnitudes;
};

/// A square matrix of the discrete problem, by its entries that are not zero.
struct NamedMatrix {
  struct Entry {
    Index row;
    Index column;
    std::complex<double> value;
  };
  std::string name;  ///< "stiffness" or "mass", after the scalar's name if there are several
  Index size;
  std::vector<Entry> entries;
};

/// The probes of an evolution over time.
struct ProbeHistory {
  Vector times;
  std::vector<Vector> values;  ///< [probe, time], in the order of the result's; NaN where one has no value
};

/// A curve through the critical point of an onset. Along one of the onset's `over`, it gives the neutral value of the
/// constant. Along the constant itself, it gives the leading growth rate.
struct OnsetCurve {
  std::string along;
  std::vector<std::pair<double, double>> points;  ///< ascending
};

/// What is known once a run is over. The parts that no writer wants are empty.
struct Outcome {
  const Result& result;
  std::vector<Decay> decays = {};
  std::vector<NamedMatrix> matrices = {};
  ProbeHistory history = {};
  std::vector<OnsetCurve> onsetCurves = {};
};

/// The files of one run while they are being written.
class Recording {
 public:
  virtual ~Recording() = default;
  virtual void write(const Slab& slab) = 0;
  /// Between two times: leaves what was written readable, should the process be killed.
  virtual void flush() {}
  /// Throws a ComputationError if anything could not be stored.
  virtual void close(const Outcome& outcome) = 0;
};

/// What a study will run: every combination of the values. It stays valid until the recording is closed.
struct StudyLayout {
  struct Value {
    std::string text;              ///< one line of YAML
    std::optional<double> number;  ///< if it is one
  };
  struct Key {
    std::string name;  ///< dotted
    std::vector<Value> values;
  };
  /// What the runs' errors are measured against.
  enum class Reference : std::uint8_t { none, exact, finestRun };

  std::string title;
  std::string deck;
  std::vector<Key> keys;
  Reference reference;
  /// What any of the runs reports: the fields with an error, the probes, the named events, and the most eigenvalues.
  std::vector<std::string> errorFields = {};
  std::vector<std::string> probes = {};
  std::vector<std::string> events = {};
  std::optional<Index> eigenvalues = std::nullopt;
  bool hasCondition = false;
};

/// The last fields of a study's run on two axes, at points that depend on the domain alone.
struct Portrait {
  std::size_t problem = 0;  ///< the same for runs that differ only in their method
  std::vector<OutputLayout::Axis> axes;
  std::vector<OutputLayout::Field> fields;
  std::vector<Vector> values;  ///< for each component of each field, [first axis, second axis]
};

class StudyRecording {
 public:
  virtual ~StudyRecording() = default;
  /// The runs come in order, with the last key varying fastest. There may be millions.
  /// `choice` has the index of each key's value.
  virtual void add(std::span<const std::size_t> choice, const Result& result) = 0;
  /// Follows `add` for a run that has one. Only small studies do.
  virtual void addPortrait(std::span<const std::size_t> /*choice*/, const Portrait& /*portrait*/) {}
  virtual void close() = 0;
};

class Writer : public Plugin {
 public:
  static constexpr const char* kind = "output";

  struct Wishes {
    /// A picture needs points on every wall, on the axis and at both ends of a period, and none at
    /// infinity. The kernel then adds and removes them; otherwise the points are the grid's.
    bool wholeDomain = false;
    /// If not 0, the kernel thins the points until there are about this many at most.
    Index mostPoints = 0;
    /// If not 0, an evolution comes as a series of about this many snapshots, unless the deck sets their times.
    int snapshots = 0;
    bool errors = false;
    bool decays = false;
    bool matrices = false;
    bool history = false;
    bool onsetCurves = false;
    /// Whether it takes a deck that has only unknown numbers. The layout then has no axes and no fields.
    bool numbersAlone = false;
  };
  virtual Wishes wishes() const { return {}; }

  virtual std::unique_ptr<Recording> open(const OutputLayout& layout, const std::filesystem::path& folder) const = 0;
  /// Null if this format has nothing to say of a study.
  virtual std::unique_ptr<StudyRecording> openStudy(const StudyLayout& /*layout*/,
                                                    const std::filesystem::path& /*folder*/) const {
    return nullptr;
  }
};

/// Throws a ComputationError that names the path, if writing to the file has failed.
void requireWritten(const std::ostream& file, const std::filesystem::path& path);

}  // namespace lathe
