#include "lib/columns/markers.hpp"

#include <fmt/format.h>

#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "lib/support/limits.hpp"

namespace ltlpath {

Markers::Markers(const Selection& selection) {
  boost::disjoint_sets_with_storage<> compared(selection.fields.size());
  for (const Selection::Test& test : selection.tests) {
    if (test.predicate.use != Use::Any) continue;
    for (const Selection::Side* side : {&test.left, &test.right}) {
      for (const Selection::Step& step : side->steps) {
        if (step.op == Term::Op::Column) compared.union_set(step.index, test.left.field);
      }
    }
  }
  std::map<std::size_t, Family> families;
  for (std::size_t field = 0; field < selection.fields.size(); ++field) {
    if (selection.fields[field].type.use == Use::Any)
      families[compared.find_set(field)].fields.push_back(field);
  }
  for (auto& [root, family] : families) families_.push_back(std::move(family));
}

bool Markers::observe(const Batch& batch) {
  bool settled = true;
  for (Family& family : families_) {
    if (family.first_value != kNever) continue;
    for (const std::size_t field : family.fields) {
      for (std::size_t row = 0; row < batch.rows && rows_ + row < family.first_value; ++row) {
        const Value value = batch.columns[field][row];
        if (value.kind != Value::kMissing) {
          family.first_value = rows_ + row;
          family.first_field = field;
          family.is_text = value.kind == Value::kText;
        } else if (value.has_code()) {
          family.first_marker = std::min(family.first_marker, rows_ + row);
        }
      }
    }
    settled = settled && (family.first_value != kNever || family.first_marker == kNever ||
                          rows_ + batch.rows - family.first_marker > limits::kUnsettledRows);
  }
  rows_ += batch.rows;
  return settled;
}

void Markers::apply(Batch& batch, std::size_t first_row, FirstFault& faults) const {
  for (const Family& family : families_) {
    if (!family.is_text) continue;
    if (family.first_value - std::min(family.first_marker, family.first_value) >
        limits::kUnsettledRows) {
      if (family.first_value - first_row >= batch.rows) continue;
      faults.report({family.first_value - first_row, family.first_field,
                     fmt::format("this is text, but more than {} rows of only NA or the like came "
                                 "first, and were taken for missing numbers",
                                 limits::kUnsettledRows)});
      continue;
    }
    for (const std::size_t field : family.fields) {
      Series& column = batch.columns[field];
      for (std::size_t row = column.find(Value::kMissing); row < batch.rows; ++row) {
        const Value value = column[row];
        if (value.kind == Value::kMissing && value.has_code())
          column.set(row, Value::text(value.detail));
      }
    }
  }
}

}  // namespace ltlpath
