#include "lathe/io/output.hpp"

#include <iterator>

#include "lathe/io/json.hpp"
#include "lathe/io/recurring_time.hpp"
#include "lathe/measure/decay.hpp"
#include "lathe/measure/field_errors.hpp"
#include "lathe/numerics/library_limits.hpp"

namespace lathe {
namespace {

// Makes every call to a recording under a lock. A program that embeds lathe may have runs on several threads, and
// writers use libraries that allow only one.
class LockedRecording final : public Recording {
 public:
  LockedRecording(const Writer& writer, const OutputLayout& layout, const std::filesystem::path& folder) {
    locked([&] { inner_ = writer.open(layout, folder); });
  }
  LockedRecording(const LockedRecording&) = delete;
  LockedRecording& operator=(const LockedRecording&) = delete;
  ~LockedRecording() override {
    locked([&] { inner_.reset(); });
  }

  void write(const Slab& slab) override {
    locked([&] { inner_->write(slab); });
  }
  void flush() override {
    locked([&] { inner_->flush(); });
  }
  void close(const Outcome& outcome) override {
    locked([&] { inner_->close(outcome); });
  }

 private:
  static void locked(const auto& work) {
    const std::scoped_lock lock(fileLibraryMutex());
    work();
  }

  std::unique_ptr<Recording> inner_;
};

// Returns every `stride`th point of the grid, or no points if that is the grid itself. With `wholeDomain`, the finite
// ends and both sides of each seam are included, and any points at infinity are left out.
AxisPoints pointsFor(const MeshAxis& axis, bool wholeDomain, Index stride) {
  const Vector& nodes = axis.grid->points().nodes;
  if (!wholeDomain && stride == 1) return {};
  Vector s;
  for (std::size_t p = 0; p < axis.pieces.size(); ++p) {
    const Interval interval = axis.mapped.pieces()[p].physical().interval;
    const auto [from, to] = axis.mapped.tiling().rangeOf(p);
    if (wholeDomain && std::isfinite(interval.from)) s.push_back(from);
    for (Index j = axis.pieces[p].first; j < axis.pieces[p].first + axis.pieces[p].points(); ++j) {
      if (j % stride == 0 && (!wholeDomain || (nodes[j] != from && nodes[j] != to))) s.push_back(nodes[j]);
    }
    if (wholeDomain && std::isfinite(interval.to)) s.push_back(to);
  }
  if (s == nodes) return {};
  return {s, axis.mapped.positions(s)};
}

// Returns the points for a writer along each axis. The longest axis is thinned until they are as few as it wishes.
std::vector<AxisPoints> pointsFor(const Mesh& mesh, Writer::Wishes wishes) {
  Shape kept = mesh.wholeShape();
  Position strides{1, 1, 1};
  while (wishes.mostPoints > 0 && kept.size() > wishes.mostPoints) {
    const auto a = std::ranges::max_element(kept.extents) - kept.extents.begin();
    ++strides[a];
    kept.extents[a] = (mesh.wholeShape()[a] + strides[a] - 1) / strides[a];
  }
  std::vector<AxisPoints> points;
  for (int a = 0; a < mesh.axisCount(); ++a) points.push_back(pointsFor(mesh[a], wishes.wholeDomain, strides[a]));
  return points;
}

OutputLayout::Field withSuffix(OutputLayout::Field field, const std::string& suffix) {
  field.name += suffix;
  for (OutputLayout::Component& component : field.components) component.name += suffix;
  return field;
}

void addLayoutOf(const ModeFields& mode, std::vector<OutputLayout::Field>& fields) {
  const Problem& problem = mode.mesh->problem();
  for (const Field& field : problem.fields) {
    if (field.isNumber) continue;
    OutputLayout::Field real = withSuffix(layoutOf(field, problem.domain, false)[0], "_mode");
    real.isOfMode = true;
    fields.push_back(real);
    if (field.isComplex || mode.parts.size() > 1) fields.push_back(withSuffix(real, "_imag"));
  }
}

// A complex field has its own imaginary part, so it is given as the disturbance at one instant.
void addValuesOf(const ModeFields& mode, const std::vector<AxisPoints>& points, std::vector<Vector>& values) {
  for (const Field& field : mode.mesh->problem().fields) {
    if (field.isNumber) continue;
    for (const Solution& part : std::span(mode.parts).first(field.isComplex ? 1 : mode.parts.size())) {
      for (const Field::Component& component : field.components)
        values.push_back(part.evaluate(component.value, points));
    }
  }
}

void addLayoutOf(const Problem& problem, bool isComplex, bool withErrors, OutputLayout& layout) {
  for (const Field& field : problem.fields) {
    const std::vector<OutputLayout::Field> parts = layoutOf(field, problem.domain, isComplex || field.isComplex);
    if (field.isNumber) {
      std::ranges::transform(parts, std::back_inserter(layout.numbers), &OutputLayout::Field::name);
      continue;
    }
    layout.fields.insert(layout.fields.end(), parts.begin(), parts.end());
    if (!withErrors || !field.components[0].exact) continue;
    for (const OutputLayout::Field& part : parts)
      layout.fields.emplace_back(withSuffix(part, "_error")).errorOf = part.name;
  }
}

}  // namespace

std::vector<OutputLayout::Field> layoutOf(const Field& field, const Domain& domain, bool isComplex) {
  OutputLayout::Field entry{field.name, field.isVector, {}};
  for (const int k : field.isVector ? domain.componentDirections() : std::vector{0})
    entry.components.push_back({field.isVector ? domain.componentName(field.name, k) : field.name, k});
  if (!isComplex) return {entry};
  return {entry, withSuffix(entry, "_imag")};
}

std::vector<OutputLayout::Axis> layoutOfAxes(const Mesh& mesh, const std::vector<AxisPoints>& points) {
  std::vector<OutputLayout::Axis> axes;

  for (int a = 0; a < mesh.axisCount(); ++a) {
    const DomainAxis& axis = mesh.domain().axes[a];
    axes.push_back({axis.name, axis.direction, axis.interval, axis.ends,
                    points[a].s.empty() ? mesh[a].positions : points[a].positions});
  }
  return axes;
}

Output::Output(const std::vector<Chosen<Writer>>& writers, std::optional<double> every, const Mesh& mesh,
               const Deck& deck, OutputLayout::Times times, bool isComplex, const std::filesystem::path& folder,
               std::optional<ModeFields> mode)
    : folder_(folder), mode_(std::move(mode)) {
  if (writers.empty()) return;
  const Problem& problem = mesh.problem();
  const OutputLayout shared{problem.title, deck.yaml(), problem.domain.system->name(), {}, {}, times};
  team::onLeader([&] { staging_.emplace(folder).writeText("deck-as-run.yaml", shared.deck); });
  for (const Chosen<Writer>& writer : writers) {
    const Writer::Wishes wishes = writer.plugin->wishes();
    Target& target = targets_.emplace_back(Target{wishes, shared, pointsFor(mesh, wishes)});
    if (problem.time && (every || wishes.snapshots > 0)) {
      target.layout.times = OutputLayout::Times::series;
      target.every = every ? *every : (problem.time->to - problem.time->from) / wishes.snapshots;
      target.nextSnapshot = problem.start();
    }
    if (problem.time && wishes.history && !problem.probes.empty()) log_.emplace(mesh, every);
    if (problem.hasFields()) target.layout.axes = layoutOfAxes(mesh, target.points);
    addLayoutOf(problem, isComplex, wishes.errors, target.layout);
    if (mode_) addLayoutOf(*mode_, target.layout.fields);
    team::failTogether([&] {
      if (!staging_) return;
      const std::filesystem::path& path = staging_->path();
      target.recording =
          located(writer.place, [&] { return std::make_unique<LockedRecording>(*writer.plugin, target.layout, path); });
    });
  }
}

bool Output::wantsMatrices() const {
  return std::ranges::any_of(targets_, [](const Target& target) { return target.wishes.matrices; });
}

bool Output::wantsOnsetCurves() const {
  return std::ranges::any_of(targets_, [](const Target& target) { return target.wishes.onsetCurves; });
}

bool Output::isDue(double time) const {
  return (log_ && log_->isDue(time)) ||
         std::ranges::any_of(targets_, [&](const Target& target) { return time >= target.nextSnapshot; });
}

void Output::writeSnapshot(const Solution& solution, double reached) {
  if (log_ && log_->isDue(reached)) log_->add(solution, reached);
  const double start = solution.mesh().problem().start();
  for (Target& target : targets_) {
    if (reached < target.nextSnapshot) continue;
    write(target, solution, {}, nullptr);
    target.lastSnapshot = solution.time();
    target.nextSnapshot = nextRecurrence(start, target.every, reached);
  }
}

void Output::write(const Solution& solution, const std::vector<std::string>& floating, const Solution* imaginary) {
  if (log_) log_->add(solution, solution.time());
  for (const Target& target : targets_) write(target, solution, floating, imaginary);
}

void Output::write(const Target& target, const Solution& solution, const std::vector<std::string>& floating,
                   const Solution* imaginary) const {
  std::vector<Vector> values;
  Vector numbers;
  for (const Field& field : solution.mesh().problem().fields) {
    for (const Solution* part : {&solution, imaginary}) {
      for (std::size_t c = 0; part != nullptr && c < field.components.size(); ++c) {
        const Expression& value = field.components[c].value;
        field.isNumber ? numbers.push_back(part->onGrid(value)[0])
                       : values.push_back(part->evaluate(value, target.points));
      }
    }
    for (const Field::Component& component : field.components) {
      if (target.wishes.errors && component.exact && !field.isNumber)
        values.push_back(errorAt(solution, field, component, floating, target.points));
    }
  }
  if (mode_) addValuesOf(*mode_, target.points, values);
  passToLeader(values.empty() ? Shape() : solution.shapeOf(target.points), values,
               [&](Share range, const std::vector<View>& arrays) {
                 target.recording->write({solution.time(), range.first, range.count, arrays, numbers});
               });
}

std::vector<std::filesystem::path> Output::finish(const Result& result, const Solution* last,
                                                  std::vector<NamedMatrix> matrices) {
  Outcome outcome{result, {}, std::move(matrices)};
  outcome.onsetCurves = onsetCurves_;
  if (log_) outcome.history = log_->history();
  if (last != nullptr && std::ranges::any_of(targets_, [](const Target& target) { return target.wishes.decays; }))
    outcome.decays = decaysOf(*last);
  std::vector<std::filesystem::path> files;
  team::failTogether([&] {
    if (staging_) {
      for (const Target& target : targets_) target.recording->close(outcome);
      staging_->writeText("result.json", toJson(result) + "\n");
      files = staging_->commit();
    }
    if (earlierCheckpoint_ && !result.failure) earlierCheckpoint_->discard();
  });
  return files;
}

std::filesystem::path Output::finishEarly(const Result& result, const Solution& last, const std::string& subfolder) {
  if (staging_) staging_->yieldToEarlier(subfolder);
  for (const Target& target : targets_) {
    if (target.lastSnapshot < last.time()) write(target, last, {}, nullptr);
  }
  const std::vector<std::filesystem::path> files = finish(result, &last, {});
  return team::firstText(files.empty() ? "" : files.front().parent_path());
}

void Output::setEarlierAside(const std::string& subfolder) {
  if (staging_) staging_->setEarlierAside(subfolder);
}

std::string Output::prepareForCheckpoint() {
  team::onLeader([&] {
    for (const Target& target : targets_) target.recording->flush();
    if (!earlierCheckpoint_) earlierCheckpoint_.emplace(folder_ / "checkpoint.nc");
  });
  return staging_ ? staging_->path().filename() : "";
}

void Output::keepOnFailure() {
  if (staging_) staging_->keepOnFailure();
}

}  // namespace lathe
