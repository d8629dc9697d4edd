#include "lib/columns/rows.hpp"

#include <cmath>

#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

void Fragment::mark_line(std::size_t line) {
  if (marks.empty() || marks.back().line + rows - marks.back().row != line) {
    marks.push_back({rows, line});
  }
}

void Fragment::add_key(const Selection& selection, const Cell& key) {
  if (!key) throw RowFault{"the value to group by is missing", selection.group_column()};
  if (keys.empty() || keys.back().key != *key) keys.push_back({std::string(*key), 0});
  ++keys.back().count;
}

void Fragment::sample_time(const Selection& selection, std::size_t row, const Cell& time) {
  if (const auto value = time ? selection.number(*time) : std::nullopt) {
    times.push_back({row, *value});
  }
}

void RowDecider::hold(std::span<Cell> cells, std::string_view key) {
  auto& held = held_[to_utf8(key)];
  held.resize(cells.size());
  for (std::size_t column = 0; column < cells.size(); ++column) {
    if (cells[column]) {
      held[column] = *cells[column];
    } else if (held[column]) {
      cells[column] = *held[column];
    }
  }
}

void RowDecider::add_row(std::span<Cell> cells, Fragment& fragment) {
  const auto& group = selection_.group_column();
  if (group) fragment.add_key(selection_, cells[*group]);
  if (selection_.missing() == Missing::Hold) hold(cells, group ? *cells[*group] : "");
  for (std::size_t i = 0; i < fragment.values.size(); ++i) {
    const Selection::Test& test = selection_.tests()[i];
    const std::uint64_t value =
        selection_.decide(test, cells[test.left], cells[test.right]) ? 1 : 0;
    fragment.values[i].append({&value, 1}, 0, 1);
  }
  ++fragment.rows;
}

void Assembler::append(const Fragment& fragment) {
  for (std::size_t i = 0; i < whole_.values.size(); ++i) {
    whole_.values[i].append(fragment.values[i].words(), 0, fragment.rows);
  }
  for (std::size_t column = 0; column < whole_.seen.size(); ++column) {
    if (fragment.seen[column]) whole_.seen[column] = true;
  }
  std::size_t row = whole_.rows;
  for (const auto& [key, count] : fragment.keys) {
    const auto [entry, added] = group_indices_.emplace(to_utf8(key), groups_.size());
    if (added) groups_.push_back({entry->first, {}});
    groups_[entry->second].runs.push_back({row, count});
    row += count;
  }
  for (const auto& mark : fragment.marks) {
    if (locate_) whole_.marks.push_back({whole_.rows + mark.row, whole_.lines + mark.line + 1});
  }
  for (const auto& sample : fragment.times) check_time(whole_.rows + sample.row, sample.time);
  whole_.rows += fragment.rows;
  whole_.lines += fragment.lines;
}

// Readers sample a few rows of each chunk. That is enough, as a gap shifts every later time.
void Assembler::check_time(std::size_t row, Number time) {
  auto& known = whole_.times;  // the first sample and the latest
  if (!known.empty() && known.back().row >= row) return;
  if (known.size() == 2) {
    const Number step = (known[1].time - known[0].time) / (known[1].row - known[0].row);
    const Number expected = known[1].time + step * (row - known[1].row);
    constexpr Number kRounding = 0.05;
    if (std::abs(time - expected) > kRounding * std::abs(step)) uneven_time_ = true;
    known.pop_back();
  }
  known.push_back({row, time});
}

Recording Assembler::finish() {
  if (whole_.rows == 0) throw Error("the trace is empty: it has no rows");
  Recording recording{.trace = Trace(whole_.rows),
                      .groups = std::move(groups_),
                      .places = {std::move(whole_.marks), {}},
                      .uneven_time = uneven_time_};
  for (std::size_t i = 0; i < whole_.values.size(); ++i) {
    recording.trace.add(selection_.tests()[i].atom, std::move(whole_.values[i]));
  }
  return recording;
}

}  // namespace ltlpath
