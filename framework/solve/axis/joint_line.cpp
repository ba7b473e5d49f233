#include "lathe/solve/axis/joint_line.hpp"

#include <cmath>
#include <utility>

namespace lathe {
namespace {

// Copies `scale` times the entries of each line from the places in `from` to those in `to`. A null list counts 0, 1,
// ...
void moveEntries(Lines lines, Index count, const Index* from, const Index* to, double scale, View source, Span target) {
  if (lines.outer * lines.inner == 0) return;
  const Index sourceStride = std::ssize(source) / lines.outer;
  const Index targetStride = std::ssize(target) / lines.outer;
  for (Index o = 0; o < lines.outer; ++o) {
    const double* in = source.data() + o * sourceStride;
    double* out = target.data() + o * targetStride;
    if (lines.inner == 1) {
      for (Index e = 0; to != nullptr && e < count; ++e) out[to[e]] = scale * in[e];
      for (Index e = 0; from != nullptr && e < count; ++e) out[e] = scale * in[from[e]];
      continue;
    }
    for (Index e = 0; e < count; ++e) {
      const double* read = in + (from != nullptr ? from[e] : e) * lines.inner;
      double* written = out + (to != nullptr ? to[e] : e) * lines.inner;
      for (Index i = 0; i < lines.inner; ++i) written[i] = scale * read[i];
    }
  }
}

// Numbers `counts[i]` more entries of each list in turns, from `next` on.
void interleave(const std::vector<Index>& counts, std::vector<std::vector<Index>>& lists, Index& next) {
  lists.resize(counts.size());
  for (Index e = 0, longest = std::ranges::max(counts); e < longest; ++e) {
    for (std::size_t i = 0; i < counts.size(); ++i) {
      if (e < counts[i]) lists[i].push_back(next++);
    }
  }
}

}  // namespace

JointLine::JointLine(const TensorForm& form, int axis, AxisForms members, Vector units)
    : members_(std::move(members)), units_(std::move(units)), form_{{}, {}, {}, form.mode} {
  // Products that differ only along the line become one operator.
  std::map<std::pair<int, std::array<int, mostAxes>>, std::vector<Part>> sums;
  for (TensorForm::Product product : form.products) {
    TensorForm::Role role = form.roles[product.role];
    if (role.isPrincipal) continue;
    const Part part{std::exchange(role.entry, {}), std::exchange(product.terms[axis], 0), product.scale};
    const auto index = static_cast<int>(std::ranges::find(form_.roles, role) - form_.roles.begin());
    if (index == std::ssize(form_.roles)) form_.roles.push_back(role);
    sums[{index, product.terms}].push_back(part);
    prepare(part, form.terms[axis][part.term]);
  }
  number();

  std::vector<AxisOperator> operators;
  for (const auto& [key, parts] : sums) {
    form_.products.push_back({1, key.first, key.second});
    form_.products.back().terms[axis] = static_cast<int>(operators.size());
    operators.push_back(assemble(parts));
  }
  axisForm_ = std::make_shared<AxisForm>(*members_[0], std::move(operators), border());
  blocks_.clear();
  readings_.clear();
}

JointLine::ReadingKey JointLine::readingKeyOf(const Part& part) const {
  return {part.entry.column, members_[part.entry.row]->space().placeOf(part.entry.condition).site, part.entry.side,
          part.term};
}

// Makes the matrices, readings and wall unknowns that a part needs.
void JointLine::prepare(const Part& part, const AxisTerm& term) {
  const auto [row, column, condition, side] = part.entry;
  const AxisSpace& space = members_[row]->space();
  if (condition == BlockEntry::inside) {
    const auto [block, isNew] = blocks_.try_emplace({row, column, part.term});
    if (!isNew) return;
    const bool isShared = members_.size() > 1 && members_[0] == members_[1];
    block->second = isShared ? members_[0]->operators()[part.term] : space.assembleOn(members_[column]->space(), term);
    return;
  }
  const AxisSpace::DatumPlace where = space.placeOf(condition);
  walls_.try_emplace({row, condition}, WallUnknown{where, units_[row] * space.largestDatum(condition)});
  if (column == BlockEntry::datum || readings_.contains(readingKeyOf(part))) return;
  Reading& reading = readings_[readingKeyOf(part)] = {members_[column]->space().readingAt(where.site, side, term)};
  // A reading of all unknowns would fill the band, so it joins the border. The band of pieces holds it as it is.
  const double largest = maxAbs(reading.weights);
  if (!space.axis().mapped.physical().isCut && largest > 0 &&
      maxAbs(View(reading.weights).last(members_[column]->data())) == 0)
    reading.unknown = WallUnknown{where, units_[column] * largest};
}

void JointLine::number() {
  std::vector<std::vector<AxisSpace::Segment>> segments;
  for (const auto& member : members_) {
    const bool isAssembled = !member->isEigenbasis();
    segments.push_back(isAssembled ? member->space().segments()
                                   : std::vector{AxisSpace::Segment{member->size(), member->rows()}});
  }
  std::vector<std::array<std::vector<WallUnknown*>, 2>> atEnds(segments[0].size());
  for (auto& [key, wall] : walls_) atEnds[wall.where.segment][wall.where.side].push_back(&wall);
  const auto numberEnd = [&](std::size_t segment, int side) {
    for (WallUnknown* wall : atEnds[segment][side]) std::tie(wall->place, wall->row) = std::pair(size_++, rowCount_++);
    for (auto entry = readings_.begin(); atEnds.size() == 1 && entry != readings_.end(); ++entry) {
      std::optional<WallUnknown>& unknown = entry->second.unknown;
      if (unknown && unknown->where.side == side) unknown->place = size_++;
    }
  };
  for (std::size_t segment = 0; segment < atEnds.size(); ++segment) {
    std::vector<Index> sizes;
    std::vector<Index> rows;
    for (const auto& own : segments) {
      sizes.push_back(own[segment].unknowns);
      rows.push_back(own[segment].rows);
    }
    numberEnd(segment, 0);
    interleave(sizes, places_, size_);
    interleave(rows, rows_, rowCount_);
    numberEnd(segment, 1);
  }
  for (std::size_t i = 0; i < members_.size(); ++i) {
    for (Index d = 0; d < members_[i]->data(); ++d) places_[i].push_back(size_ + data_++);
  }
}

// Calls visit(row, place in the joint state, value) for the entries of a part that are not zero.
template <class Visit>
void JointLine::forEachEntry(const Part& part, const Visit& visit) const {
  const int column = part.entry.column;
  const auto onState = [&](Index row, Index entry, double value) {
    if (value == 0) return;
    const Index datum = entry - members_[column]->size();
    visit(row, places_[column][entry], part.scale * value * units_[column]);
    if (datum < 0) return;
    if (const auto wall = walls_.find({column, datum}); wall != walls_.end())
      visit(row, wall->second.place, part.scale * value * wall->second.unit);
  };
  if (part.entry.condition == BlockEntry::inside) {
    const std::vector<Index>& rows = rows_[part.entry.row];
    return forEachEntryOf(blocks_.at({part.entry.row, column, part.term}),
                          [&](Index row, Index entry, double value) { onState(rows[row], entry, value); });
  }
  const WallUnknown& wall = walls_.at({part.entry.row, part.entry.condition});
  if (column == BlockEntry::datum) return visit(wall.row, wall.place, part.scale * wall.unit);
  const Reading& reading = readings_.at(readingKeyOf(part));
  if (reading.unknown) return visit(wall.row, reading.unknown->place, part.scale * reading.unknown->unit);
  for (Index j = 0; j < std::ssize(reading.weights); ++j) onState(wall.row, j, reading.weights[j]);
}

AxisOperator JointLine::assemble(const std::vector<Part>& parts) const {
  return fromEntries(rowCount_, size_, data_, [&](const auto& visit) {
    for (const Part& part : parts) forEachEntry(part, visit);
  });
}

Border JointLine::border() const {
  Border joint{Matrix::dense(size_ - rowCount_, size_), {}};
  const auto addRow = [&](int member, View weights, Index datum) {
    const Span row = joint.rows.row(std::ssize(joint.data));
    for (Index j = 0; j < members_[member]->size(); ++j) row[places_[member][j]] = weights[j];
    joint.data.push_back(datum < 0 ? -1 : places_[member][members_[member]->size() + datum] - size_);
    return row;
  };
  for (int i = 0; i < std::ssize(members_); ++i) {
    const Border& own = members_[i]->border();
    for (Index b = 0; b < std::ssize(own.data); ++b) {
      const Span row = addRow(i, own.rows.row(b), own.data[b]);
      if (const auto wall = walls_.find({i, own.data[b]}); wall != walls_.end())
        row[wall->second.place] = -wall->second.unit / units_[i];
    }
  }
  for (const auto& [key, reading] : readings_) {
    if (const auto& unknown = reading.unknown)
      addRow(std::get<0>(key), reading.weights, -1)[unknown->place] = -unknown->unit / units_[std::get<0>(key)];
  }
  return joint;
}

void JointLine::gatherState(std::size_t member, Lines lines, View own, Span joint) const {
  moveEntries(lines, lines.extent, nullptr, places_[member].data(), 1 / units_[member], own, joint);
}

void JointLine::scatterState(std::size_t member, Lines lines, View joint, Span own) const {
  moveEntries(lines, lines.extent, places_[member].data(), nullptr, units_[member], joint, own);
  for (const auto& [key, wall] : walls_) {
    if (key.first != static_cast<int>(member)) continue;
    const Index entry = members_[member]->size() + key.second;
    for (Index o = 0; o < lines.outer; ++o) {
      addScaled(wall.unit, joint.subspan((o * (size_ + data_) + wall.place) * lines.inner, lines.inner),
                own.subspan((o * lines.extent + entry) * lines.inner, lines.inner));
    }
  }
}

void JointLine::gatherLoad(std::size_t member, Lines lines, View own, Span joint) const {
  moveEntries(lines, lines.extent, nullptr, rows_[member].data(), 1, own, joint);
}

void JointLine::scatterLoad(std::size_t member, Lines lines, View joint, Span own) const {
  moveEntries(lines, lines.extent, rows_[member].data(), nullptr, 1, joint, own);
}

}  // namespace lathe
